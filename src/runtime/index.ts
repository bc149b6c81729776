// All that generated and compiled code may use, as `$`. Released code depends on each name and signature here.

export { choice } from "../message/choice.js";
export type { ExtensionType } from "../message/extension-type.js";
export { putExtensions, readExtension } from "../message/extension-wire.js";
export { checkList, checkMessage, chosenField } from "../message/input.js";
export { parseKey, setEntry } from "../message/map.js";
export type { MessageType } from "../message/message-type.js";
export { markPartial } from "../message/required.js";
export { notInEnum } from "../message/scalar.js";
export type { MethodType, ServiceType } from "../message/service-type.js";
export type { Choice, ExtensibleMessage, Message } from "../message/shape.js";
export { fail, readUnknown } from "../message/unknown.js";
export { putLength, putTag } from "../message/write-state.js";
export { doubleAt, floatAt, int32At } from "../wire/bits.js";
export { EMPTY_BYTES } from "../wire/bytes.js";
export { safeNumber } from "../wire/scalar-check.js";
export {
  enumType,
  extensible,
  extension,
  file,
  type GeneratedFile,
  type Holder,
  message,
  service,
} from "./define.js";
export { type Bytes, bytesOf, Plain } from "./globals.js";
export { lazyBytes, readLazy } from "./lazy.js";
export {
  append,
  entryTag,
  int64,
  int64At,
  isEnumValue,
  list,
  readBytes,
  readHead,
  sint64,
  uint64,
  uint64At,
  wrap,
} from "./read.js";
export { readPacked32, readPacked64, readPackedEnum, readPackedFixed } from "./read-packed.js";
export { readString } from "./read-string.js";
export {
  checkSafe,
  mapKeys,
  putBool,
  putBytes,
  putDouble,
  putFixed32,
  putFixed64,
  putFloat,
  putInt32,
  putInt64,
  putSint32,
  putSint64,
  putUint32,
  putUnknown,
} from "./write.js";
export { putPacked32, putPacked64, putPackedBool, putPackedEnum, putPackedFixed } from "./write-packed.js";
export { putString } from "./write-string.js";
