export { ProtobufError } from "../wire/error.js";
export { decodeRawFields, encodeRawFields, type RawField } from "../wire/raw-fields.js";
export { Reader } from "../wire/reader.js";
export { makeTag, WireType } from "../wire/wire-type.js";
export { Writer } from "../wire/writer.js";
