// All that emitted JSON code may use, as `$`.

export { choice } from "../../message/choice.js";
export { checkMessage, checkObject, chosenField } from "../../message/input.js";
export { parseKey, setEntry } from "../../message/map.js";
export { exactScalar, represent64 } from "../../message/scalar.js";
export { fail } from "../../message/unknown.js";
export { list } from "../../runtime/read.js";
export { EMPTY_BYTES } from "../../wire/bytes.js";
export { durationFromString } from "../../wkt/duration.js";
export { readKey } from "../read-scalar.js";
export * from "./input.js";
export * from "./put-bytes.js";
export * from "./put-double.js";
export * from "./put-number.js";
export * from "./put-other.js";
export * from "./put-text.js";
export * from "./put-time.js";
export * from "./take-number.js";
export * from "./take-other.js";
export * from "./take-text.js";
