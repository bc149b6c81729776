import { FieldOptions_OptionRetention } from "../../gen/google/protobuf/descriptor_pb.js";
import type { RawField } from "../../wire/raw-fields.js";
import type { Element, FieldElement, MessageElement } from "../link/elements.js";
import { pathOf } from "../link/places.js";
import { isDelimited, isRepeated } from "../link/queries.js";
import type { Options } from "../parse/option.js";
import { decodeOptions, OPTIONS_KINDS } from "./kinds.js";
import { MessageValue } from "./value.js";
import { readValue, writeValue } from "./value-codec.js";

/** The extensions that are compiled into protoc, which it therefore treats like the fields of descriptor.proto. */
const PROTOC_EXTENSIONS = new Set(["pb.cpp", "pb.java", "pb.csharp", "pb.file.cpp", "pb.enumvalue.json"]);
const isInProtoc = ({ fullName }: FieldElement): boolean => PROTOC_EXTENSIONS.has(fullName);

/** All of an element's options. Custom ones stay as they were written: in that order, unmerged and unpacked. */
export function retainedOptions(element: Element, type: MessageElement): Options {
  return inProtocOrder(element, type, element.optionFields!);
}

/**
 * An element's options without those of source retention, whose paths are added to `stripped`. Custom ones are
 * merged, packed and in number order. If stripping leaves none, the options themselves go.
 */
export function runtimeOptions(
  element: Element,
  type: MessageElement,
  stripped: number[][],
): Options | undefined {
  const value = readValue(new MessageValue(type), element.optionFields!);
  const paths: number[][] = [];
  strip(value, [], paths);
  const fields = writeValue(value);
  if (paths.length > 0) {
    const base = [...pathOf(element), OPTIONS_KINDS[element.kind].field];
    for (const path of fields.length > 0 ? paths : [[]]) stripped.push([...base, ...path]);
    if (fields.length === 0) return undefined;
  }
  return inProtocOrder(element, type, fields);
}

/** protoc merges the fields that it knows, and writes them before the rest. */
function inProtocOrder(element: Element, type: MessageElement, fields: readonly RawField[]): Options {
  return decodeOptions(element, writeValue(readValue(new MessageValue(type), fields, isInProtoc)));
}

/** Like protoc, this does not look inside groups. */
function strip(message: MessageValue, path: readonly number[], stripped: number[][]): void {
  for (const [field, values] of message.fields) {
    if (field.proto.options?.retention === FieldOptions_OptionRetention.RETENTION_SOURCE) {
      message.fields.delete(field);
      stripped.push([...path, field.number]);
    } else if (field.message && !isDelimited(field)) {
      for (const [index, value] of values.entries()) {
        strip(
          value as MessageValue,
          [...path, field.number, ...(isRepeated(field) ? [index] : [])],
          stripped,
        );
      }
    }
  }
}
