import { descriptorOf } from "../descriptor/descriptor-of.js";
import type { FieldDescriptor } from "../descriptor/types.js";
import { FieldOptions } from "../gen/google/protobuf/descriptor_pb.js";
import { storedValue } from "../message/input.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver } from "../message/options.js";
import { resolverFor } from "../reflect/file-resolver.js";
import { liftExtensions } from "./extensions.js";

const NO_REGISTRY = {};
const answers = new WeakMap<object, WeakMap<FieldDescriptor, boolean>>();

/**
 * As in protobuf's C++: true for `[debug_redact = true]`, and for a custom option that holds, at any depth, an enum
 * value so marked. `registry` is for options that the file reaches only by `import option`.
 */
export function isDebugRedacted(field: FieldDescriptor, registry: TypeResolver | undefined): boolean {
  const { options, file } = field;
  if (options?.debugRedact) return true;
  if (!options?.$unknown && !options?.$extensions) return false;
  const known = answers.get(registry ?? NO_REGISTRY) ?? new WeakMap<FieldDescriptor, boolean>();
  answers.set(registry ?? NO_REGISTRY, known);
  if (!known.has(field)) known.set(field, holdsMark(FieldOptions, options, resolverFor(file, registry)));
  return known.get(field)!;
}

function holdsMark(type: MessageType, message: object, registry: TypeResolver): boolean {
  const { fields } = descriptorOf(type);
  return (
    type.layout.fields.some((field, index) =>
      isMarked(fields[index]!, field.messageType, storedValue(message, field), registry),
    ) ||
    liftExtensions(type, message, { registry }).values.some(([extension, value]) =>
      isMarked(descriptorOf(extension), extension.field.messageType, value, registry),
    )
  );
}

function isMarked(
  field: FieldDescriptor,
  type: MessageType | undefined,
  value: unknown,
  registry: TypeResolver,
): boolean {
  if (value === undefined) return false;
  const named = (field.mapValue ?? field).enum;
  return (field.isList || field.isMap ? Object.values(value as object) : [value]).some((each) =>
    type && typeof each === "object"
      ? holdsMark(type, each, registry)
      : named?.values.some(({ number, options }) => number === each && options?.debugRedact),
  );
}
