import { descriptorOf } from "../descriptor/descriptor-of.js";
import { typeNumberOf } from "../descriptor/link-field.js";
import type { FieldDescriptor, MessageDescriptor } from "../descriptor/types.js";
import { parseKey } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver, WalkOptions } from "../message/options.js";
import type { MessageInput } from "../message/shape.js";
import { joinPath, ProtobufError, withinPath } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { isAny } from "./any.js";
import { homeOf, typeOf } from "./type-of.js";
import { packedTypeName, unpackView } from "./view/any.js";
import { resolveField } from "./view/field-ref.js";
import { reflect } from "./view/message.js";
import type { MapKey, ReflectValue } from "./view/types.js";

export type PathStep =
  | { readonly kind: "field"; readonly field: FieldDescriptor }
  | { readonly kind: "index"; readonly index: number }
  | { readonly kind: "key"; readonly key: MapKey }
  /** Into the message that an `Any` holds. */
  | { readonly kind: "any"; readonly message: MessageDescriptor }
  /** To the bytes of a message's unknown fields. */
  | { readonly kind: "unknown" };

/** The way from a message to a value inside it. As a string it is what `formatPath` gives. */
export type Path = readonly PathStep[];

/** A path as errors write it, in proto names: `orders[2].labels["gift"]`, `detail.(acme.Gift).note[acme.ext]`. */
export function formatPath(path: Path): string {
  return path.reduce((text, step) => joinPath(text, formatStep(step)), "");
}

/** Makes `steps` print as a path, with no trace in a comparison. */
export function toPath(steps: PathStep[]): Path {
  return Object.defineProperty(steps, "toString", { value: printPath });
}

function printPath(this: Path): string {
  return formatPath(this);
}

function formatStep(step: PathStep): string {
  switch (step.kind) {
    case "field":
      return step.field.kind === "extension" ? `[${step.field.fullName}]` : step.field.name;
    case "index":
      return `[${step.index}]`;
    case "key":
      return `[${typeof step.key === "string" ? JSON.stringify(step.key) : step.key}]`;
    case "any":
      return `(${step.message.fullName})`;
    case "unknown":
      return "$unknown";
  }
}

const STEP = /(?:^|(?!^)\.)(\w+|\$unknown|\([\w.]+\))|\[([\w.-]+|"(?:[^"\\]|\\.)*")\]/y;

/** The reverse of `formatPath`, checked against the schema. `registry` knows extensions and the types in `Any`. */
export function parsePath(
  type: MessageType<unknown>,
  text: string,
  options?: Pick<WalkOptions, "registry">,
): Path {
  if (typeof text !== "string") throw invalidType("a path", text);
  const steps: PathStep[] = [];
  const root = descriptorOf(type);
  const registry = options?.registry ?? homeOf(root.file);
  /** What the steps so far lead to: a message, a whole list or map, or a scalar. */
  let at: MessageDescriptor | FieldDescriptor | undefined = root;
  for (let offset = 0; offset < text.length; ) {
    STEP.lastIndex = offset;
    const [whole, name, bracketed] = STEP.exec(text) ?? [];
    try {
      if (whole === undefined) throw badPath(`${JSON.stringify(text.slice(offset))} is not a step of a path`);
      if (at === undefined) throw badPath("a scalar has nothing inside it");
      const step: PathStep =
        at.kind === "message"
          ? memberStep(at, name ?? `[${bracketed}]`, registry)
          : elementStep(at, bracketed);
      steps.push(step);
      at = after(step, at);
      offset += whole.length;
    } catch (error) {
      throw withinPath(error, formatPath(steps));
    }
  }
  return toPath(steps);
}

function after(step: PathStep, from: MessageDescriptor | FieldDescriptor) {
  if (step.kind === "field") return step.field.isList || step.field.isMap ? step.field : step.field.message;
  if (from.kind !== "message") return (from.mapValue ?? from).message;
  return step.kind === "any" ? step.message : undefined;
}

function memberStep(message: MessageDescriptor, name: string, registry: TypeResolver | undefined): PathStep {
  if (name === "$unknown") return { kind: "unknown" };
  if (/^\[[-\d"]/.test(name)) throw badPath(`${message.fullName} is not a list or a map`);
  if (name[0] !== "(") return { kind: "field", field: resolveField(message, name, registry) };
  if (!isAny(typeOf(message))) throw badPath(`${message.fullName} is not google.protobuf.Any`);
  const packed = registry?.findMessageType(name.slice(1, -1));
  if (packed) return { kind: "any", message: descriptorOf(packed) };
  throw new ProtobufError("unknown_type", "no such message is known; pass a registry that has it", {
    path: name,
  });
}

function elementStep({ mapKey }: FieldDescriptor, text = ""): PathStep {
  if (mapKey === undefined) {
    if (/^(?:0|[1-9]\d{0,9})$/.test(text)) return { kind: "index", index: Number(text) };
    throw badPath("a list takes an index, such as [0]");
  }
  try {
    if (mapKey.type !== "string") return { kind: "key", key: parseKey(text, typeNumberOf(mapKey)) };
    if (text[0] === '"') return { kind: "key", key: JSON.parse(text) };
  } catch {
    // Reported below.
  }
  throw badPath(`this map takes a key of type ${mapKey.type} in brackets, a string in JSON's quotes`);
}

function badPath(reason: string): ProtobufError {
  return new ProtobufError("invalid_path", reason);
}

/**
 * The value at a path, as `reflect` reads it, so an unset field gives its default. It is `undefined` if a list or
 * map lacks the element, or an `Any` holds another type.
 */
export function valueAt<T>(
  type: MessageType<T>,
  message: MessageInput<T>,
  path: Path | string,
  options: WalkOptions = {},
): ReflectValue | undefined {
  const steps = Array.isArray(path) ? (path as Path) : parsePath(type, path as string, options);
  let value: ReflectValue | undefined = reflect(type, message, options) as ReflectValue;
  for (const [index, step] of steps.entries()) {
    try {
      value = follow(value, step, options);
    } catch (error) {
      throw withinPath(error, formatPath(steps.slice(0, index)));
    }
    if (value === undefined) break;
  }
  return value;
}

function follow(from: ReflectValue, step: PathStep, options: WalkOptions): ReflectValue | undefined {
  const view = typeof from === "object" && "kind" in from ? from : undefined;
  if (view?.kind === "list" && step.kind === "index") return view.get(step.index);
  if (view?.kind === "map" && step.kind === "key") return view.get(step.key);
  if (view?.kind === "message") {
    if (step.kind === "field") return view.get(step.field);
    if (step.kind === "unknown") return view.getUnknown();
    if (step.kind === "any" && isAny(view.type)) {
      if (packedTypeName(view) !== step.message.fullName) return undefined;
      return unpackView(view, typeOf(step.message), options);
    }
  }
  throw badPath(`a ${view?.kind ?? "scalar"} has no step of the kind ${JSON.stringify(step.kind)}`);
}
