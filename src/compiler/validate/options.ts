import {
  FeatureSet_Utf8Validation,
  FieldDescriptorProto_Type as Type,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { ProtobufError } from "../../wire/error.js";
import { decodeUtf8 } from "../../wire/utf8.js";
import { error } from "../diagnostics/log.js";
import type { Element, FieldElement, MessageElement } from "../link/elements.js";
import { atOptionPath, originOf } from "../link/places.js";
import { aKind, isDelimited, valueNumbered } from "../link/queries.js";
import { quote } from "../names.js";
import { OPTIONS_KINDS } from "../options/kinds.js";
import { enumNumberOf } from "../options/scalars.js";
import { MessageValue, type Value } from "../options/value.js";
import { readValue } from "../options/value-codec.js";
import { validateUse } from "./lifetimes.js";

/** Checks an element's options as a whole, once every statement has been merged into them. */
export function validateOptions(element: Element, type: MessageElement): void {
  let options: MessageValue;
  try {
    options = readValue(new MessageValue(type), element.optionFields!);
  } catch (thrown) {
    if (!(thrown instanceof ProtobufError)) throw thrown;
    const code = thrown.code === "max_depth" ? "limit_exceeded" : "invalid_option_value";
    error(
      atOptionPath(element, []),
      code,
      `the options of ${quote(element.fullName)} cannot be read: ${thrown.reason}`,
    );
    return;
  }
  validateMessageValue(element, options, [], element.file.isInput);
}

/** `path` holds the numbers of the fields around `message`. protoc does not look for targets inside a group. */
function validateMessageValue(
  element: Element,
  message: MessageValue,
  path: number[],
  checksTargets: boolean,
): void {
  const { isInput, log } = element.file;
  const place = () => atOptionPath(element, path);
  const missing = path.length > 0 && isInput && !log.hasErrors && message.missingField();
  if (missing)
    error(place(), "invalid_option_value", `the required field ${quote(missing.fullName)} is not set`);
  for (const [field, values] of message.fields) {
    path.push(field.number);
    const targets = field.proto.options?.targets;
    if (checksTargets && targets?.length && !targets.includes(OPTIONS_KINDS[element.kind].target)) {
      error(
        place(),
        "invalid_option",
        `option ${quote(field.fullName)} cannot be set on ${aKind(originOf(element) ?? element)}`,
      );
    }
    validateUse(field, element.file, place);
    for (const value of values) {
      if (value instanceof MessageValue)
        validateMessageValue(element, value, path, checksTargets && !isDelimited(field));
      else if (field.enum) {
        const known = valueNumbered(field.enum, enumNumberOf(value));
        if (known) validateUse(known, element.file, place);
      } else if (isInput && !isValidText(field, value)) {
        error(place(), "invalid_option_value", `${quote(field.fullName)} takes a string that is valid UTF-8`);
      }
    }
    path.pop();
  }
}

function isValidText({ proto, features }: FieldElement, value: Value): boolean {
  if (proto.type !== Type.TYPE_STRING || features.utf8Validation !== FeatureSet_Utf8Validation.VERIFY)
    return true;
  const bytes = value as Uint8Array;
  return decodeUtf8(bytes, 0, bytes.length, true) !== undefined;
}
