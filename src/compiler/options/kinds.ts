import {
  EnumOptions,
  EnumValueOptions,
  ExtensionRangeOptions,
  FieldOptions,
  FileOptions,
  MessageOptions,
  MethodOptions,
  OneofOptions,
  ServiceOptions,
  FieldOptions_OptionTargetType as Target,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { decode } from "../../message/decode.js";
import type { MessageType } from "../../message/message-type.js";
import { encodeRawFields, type RawField } from "../../wire/raw-fields.js";
import { MAX_OPTION_NESTING } from "../limits.js";
import type { Element } from "../link/elements.js";
import type { Options } from "../parse/option.js";
import {
  EnumPath,
  EnumValuePath,
  FieldPath,
  FilePath,
  MessagePath,
  MethodPath,
  OneofPath,
  RangePath,
  ServicePath,
} from "../source-info/paths.js";

interface OptionsKind {
  type: MessageType<Options>;
  /** The parts of the type's full name. */
  name: string[];
  /** The number of `options` in the element's descriptor. */
  field: number;
  target: Target;
}

const kind = (type: { typeName: string }, field: number, target: Target): OptionsKind => ({
  type: type as MessageType<Options>,
  name: type.typeName.split("."),
  field,
  target,
});

/** The options message of each kind of element. */
export const OPTIONS_KINDS: Record<Element["kind"], OptionsKind> = {
  file: kind(FileOptions, FilePath.options, Target.TARGET_TYPE_FILE),
  message: kind(MessageOptions, MessagePath.options, Target.TARGET_TYPE_MESSAGE),
  field: kind(FieldOptions, FieldPath.options, Target.TARGET_TYPE_FIELD),
  oneof: kind(OneofOptions, OneofPath.options, Target.TARGET_TYPE_ONEOF),
  range: kind(ExtensionRangeOptions, RangePath.options, Target.TARGET_TYPE_EXTENSION_RANGE),
  enum: kind(EnumOptions, EnumPath.options, Target.TARGET_TYPE_ENUM),
  value: kind(EnumValueOptions, EnumValuePath.options, Target.TARGET_TYPE_ENUM_ENTRY),
  service: kind(ServiceOptions, ServicePath.options, Target.TARGET_TYPE_SERVICE),
  method: kind(MethodOptions, MethodPath.options, Target.TARGET_TYPE_METHOD),
};

/** Room for the deepest value under the longest name. */
export const OPTION_DEPTH = { maxDepth: 2 * MAX_OPTION_NESTING + 2, allowPartial: true };

/** The options message of an element that holds these fields. Custom options are left in `$unknown`. */
export function decodeOptions(element: Element, fields: readonly RawField[]): Options {
  return decode(OPTIONS_KINDS[element.kind].type, encodeRawFields(fields, OPTION_DEPTH), OPTION_DEPTH);
}
