import { descriptorOf, findDescriptorOf } from "../../descriptor/descriptor-of.js";
import { didYouMean } from "../../descriptor/suggest.js";
import type { FieldDescriptor, MessageDescriptor, OneofDescriptor } from "../../descriptor/types.js";
import type { TypeResolver } from "../../message/options.js";
import { ProtobufError } from "../../wire/error.js";
import { invalidType } from "../../wire/scalar-check.js";
import { findField } from "../file-resolver.js";
import { homeOf } from "../type-of.js";
import type { FieldRef } from "./types.js";

/** The field or extension of `message` that `ref` stands for. An extension's name is its full name in brackets. */
export function resolveField(
  message: MessageDescriptor,
  ref: FieldRef,
  registry: TypeResolver | undefined,
): FieldDescriptor {
  const resolver = registry ?? homeOf(message.file);
  const found = typeof ref === "object" ? findDescriptorOf(ref) : lookUp(message, ref, resolver);
  if (found?.kind !== "field" && found?.kind !== "extension")
    throw invalidType("a field or an extension", ref);
  const { containingMessage: owner, number, fullName } = found;
  if (found.kind === "field") {
    if (owner === message) return found;
    const whose = owner.fullName === message.fullName ? "another copy of that type" : owner.fullName;
    throw new ProtobufError(
      "unknown_field",
      `${message.fullName} has no such field: it belongs to ${whose}`,
      {
        path: found.name,
      },
    );
  }
  const isInRange = message.extensionRanges.some(({ first, last }) => number >= first && number <= last);
  if (owner.fullName === message.fullName && isInRange) return found;
  throw new ProtobufError("unknown_extension", `${fullName} does not extend ${message.fullName}`, {
    path: `[${fullName}]`,
  });
}

function lookUp(message: MessageDescriptor, ref: string | number, resolver: TypeResolver | undefined) {
  const path = String(ref);
  if (typeof ref === "string" && /^\[.*\]$/.test(ref)) {
    const extension = resolver?.findExtension(ref.slice(1, -1));
    if (extension) return descriptorOf(extension);
    throw new ProtobufError("unknown_extension", "no such extension is known; pass a registry that has it", {
      path,
    });
  }
  const field =
    typeof ref === "number"
      ? findField(message, ref, resolver)
      : (message.fieldByName(ref) ?? message.fieldByProperty(ref));
  if (field) return field;
  const hint = didYouMean(
    path,
    message.fields.map(({ name }) => name),
  );
  throw new ProtobufError("unknown_field", `${message.fullName} has no such field${hint}`, { path });
}

export function resolveOneof(message: MessageDescriptor, ref: OneofDescriptor | string): OneofDescriptor {
  const isName = typeof ref === "string";
  const oneof = isName
    ? (message.oneofByName(ref) ?? message.realOneofs.find(({ property }) => property === ref))
    : ref;
  if (oneof?.kind === "oneof" && oneof.parent === message) return oneof;
  throw new ProtobufError("unknown_field", `${message.fullName} has no such oneof`, {
    path: isName ? ref : String(ref?.name),
  });
}
