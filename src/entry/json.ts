export { fromJson, fromJsonString, toJson, toJsonString } from "../json/index.js";
export type { FromJsonOptions, ToJsonOptions, ToJsonStringOptions } from "../json/options.js";
export type { JsonObject, JsonValue } from "../wkt/struct.js";
