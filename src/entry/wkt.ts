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
export {
  timestampFromDate,
  timestampFromMicros,
  timestampFromMillis,
  timestampFromNanos,
  timestampFromSeconds,
  timestampFromString,
  timestampIsValid,
  timestampNow,
  timestampToDate,
  timestampToMicros,
  timestampToMillis,
  timestampToNanos,
  timestampToSeconds,
  timestampToString,
} from "../wkt/timestamp.js";
