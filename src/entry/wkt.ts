export * from "../gen/index.js";
export { type AnyPackOptions, anyIs, anyPack, anyTypeName, anyUnpack, type UnpackedAny } from "../wkt/any.js";
export * from "../wkt/duration.js";
export {
  type JsonObject,
  type JsonValue,
  listValueFromJson,
  listValueToJson,
  structFromJson,
  structToJson,
  valueFromJson,
  valueToJson,
} from "../wkt/struct.js";
export * from "../wkt/timestamp.js";
