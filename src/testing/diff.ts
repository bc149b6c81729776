import { descriptorOf } from "../descriptor/descriptor-of.js";
import type { FieldDescriptor } from "../descriptor/types.js";
import { pairExtensions } from "../mask/extensions.js";
import { unpackAny } from "../mask/packed.js";
import type { Mask, MaskPath } from "../mask/path-types.js";
import { Redaction, type RedactPolicy } from "../mask/policy.js";
import { hasField } from "../message/access.js";
import { create, emptyMessage, wrappedField } from "../message/copy.js";
import { equalFields } from "../message/equals.js";
import { BARE, DOUBLE, FLOAT } from "../message/field-type.js";
import { guardDepth, storedValue } from "../message/input.js";
import type { Field } from "../message/layout.js";
import { sortKeys } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { WalkOptions } from "../message/options.js";
import type { DynamicMessage, MessageInput } from "../message/shape.js";
import { equalUnknown } from "../message/unknown-fields.js";
import { printScalar } from "../text/print-scalar.js";
import { joinPath } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";

export interface DiffOptions<Path extends string = string> extends WalkOptions {
  /** Fields to leave out: a mask, or a test of each field and its path. */
  ignore?: Mask<Path> | ((field: FieldDescriptor, path: string) => boolean) | undefined;
  /** Leave out unknown fields. */
  ignoreUnknown?: boolean | undefined;
  /** `float` and `double` values are equal if they are at most this far apart. */
  tolerance?: number | undefined;
  /** The same, as a fraction of the larger of the two. Either tolerance is enough. */
  relativeTolerance?: number | undefined;
}

/**
 * The differences between two messages, with a `-` line for each value in `expected` and a `+` line for each in
 * `actual`, or `""` if there are none. With no options, that is exactly when `equals` is true.
 */
export function diffMessages<T, const Path extends string = string>(
  type: MessageType<T>,
  expected: MessageInput<T>,
  actual: MessageInput<T>,
  options?: DiffOptions<MaskPath<T, Path>>,
): string {
  const settings: DiffOptions = options ?? {};
  const { ignore, registry, maxDepth = DEFAULT_MAX_DEPTH } = settings;
  for (const limit of [settings.tolerance ?? 0, settings.relativeTolerance ?? 0]) {
    if (typeof limit !== "number" || !(limit >= 0)) throw invalidType("a tolerance of 0 or more", limit);
  }
  const rule: RedactPolicy = typeof ignore === "function" ? { predicate: ignore } : { mask: ignore };
  const root = Redaction.of(type as MessageType, { ...rule, debugRedact: false, registry, maxDepth });
  const [a, b] = [expected, actual].map((message) => {
    if (message == null) throw invalidType("a message", message);
    return create(type, message, settings) as DynamicMessage;
  });
  const differ = new Differ(settings);
  guardDepth(() => differ.message(type as MessageType, a, b, root, maxDepth));
  return differ.lines.join("\n");
}

type Side = DynamicMessage | undefined;

/** Walks two exact messages. `undefined` stands for a value that one side lacks. */
class Differ {
  readonly lines: string[] = [];
  readonly #options: DiffOptions;

  constructor(options: DiffOptions) {
    this.#options = options;
  }

  message(type: MessageType, first: Side, second: Side, at: Redaction, depth: number): void {
    if (at.isHidden) return;
    const before = this.lines.length;
    const [a, b] = [first, second].map((side) => side ?? emptyMessage(type)) as [
      DynamicMessage,
      DynamicMessage,
    ];
    const { fields } = descriptorOf(type);
    const isUnpacked = this.#packed(type, first, second, at, depth);
    for (const [index, field] of isUnpacked ? [] : type.layout.fields.entries()) {
      // A field without presence shows its zero, unless the whole message is missing on one side.
      const valueIn = (side: DynamicMessage) =>
        (first && second) || hasField(side, field) ? storedValue(side, field) : undefined;
      this.#field(field, fields[index]!, valueIn(a), valueIn(b), at, depth);
    }
    const { pairs, unknown } = pairExtensions(type, a, b, {
      registry: this.#options.registry,
      maxDepth: depth,
    });
    for (const [extension, x, y] of pairs)
      this.#field(extension.field, descriptorOf(extension), x, y, at, depth);
    if (!this.#options.ignoreUnknown && !equalUnknown(...unknown, type.extensions?.isMessageSet ?? false)) {
      this.#report(joinPath(at.path, "$unknown"), unknown[0], unknown[1], printHex);
    }
    if (!(first && second) && this.lines.length === before) this.#report(at.path, first, second, () => "{}");
  }

  /** Compares two `Any` values by their messages, if they have the same known type. */
  #packed(type: MessageType, first: Side, second: Side, at: Redaction, depth: number): boolean {
    if (first && second && first.typeUrl !== second.typeUrl) return false;
    const [a, b] = [first, second].map(
      (side) => side && unpackAny(type, side, this.#options.registry, depth),
    );
    const inner = (a ?? b)?.type;
    if (!inner || !first !== !a || !second !== !b) return false;
    this.message(inner, a?.message, b?.message, at.packed(inner.typeName), depth - 1);
    return true;
  }

  #field(
    field: Field,
    descriptor: FieldDescriptor,
    a: unknown,
    b: unknown,
    parent: Redaction,
    depth: number,
  ) {
    if (a === undefined && b === undefined) return;
    const at = parent.field(descriptor);
    const compare = (x: unknown, y: unknown, place: Redaction) =>
      this.#value(field.entry?.[1] ?? field, descriptor.mapValue ?? descriptor, x, y, place, depth);
    if (at.isHidden) return;
    if (field.entry) {
      const [x, y] = [a, b].map((map) => new Map(Object.entries(map ?? {})));
      const keyType = field.entry[0].type;
      for (const key of sortKeys([...new Set([...x!.keys(), ...y!.keys()])], keyType)) {
        compare(x!.get(key), y!.get(key), at.element(key, keyType));
      }
    } else if (field.isList) {
      const [x, y] = withoutCommonEnd(
        field,
        (a ?? []) as unknown[],
        (b ?? []) as unknown[],
        depth,
        this.#options,
      );
      for (let index = 0; index < x.length || index < y.length; index++) {
        compare(x[index], y[index], at.element(index));
      }
    } else compare(a, b, at);
  }

  #value(
    field: Field,
    descriptor: FieldDescriptor,
    a: unknown,
    b: unknown,
    at: Redaction,
    depth: number,
  ): void {
    const scalar = field.flags & BARE ? wrappedField(field) : field;
    if (scalar.messageType) this.message(scalar.messageType, a as Side, b as Side, at, depth - 1);
    else if (!at.isHidden && !this.#isSame(scalar, a, b)) {
      this.#report(at.path, a, b, (value) => printScalar(scalar, descriptor.enum, value));
    }
  }

  #isSame(field: Field, a: unknown, b: unknown): boolean {
    if (a === undefined || b === undefined) return false;
    if (equalFields({ ...field, isList: false }, a, b, 0, undefined)) return true;
    const { tolerance, relativeTolerance } = this.#options;
    if ((field.type !== FLOAT && field.type !== DOUBLE) || (tolerance ?? relativeTolerance) === undefined)
      return false;
    const [x, y] = [a, b] as [number, number];
    const allowed = Math.max(tolerance ?? 0, (relativeTolerance ?? 0) * Math.max(Math.abs(x), Math.abs(y)));
    return Number.isFinite(x) && Number.isFinite(y) && Math.abs(x - y) <= allowed;
  }

  #report<Value>(
    path: string,
    a: Value | undefined,
    b: Value | undefined,
    print: (value: Value) => string,
  ): void {
    if (a !== undefined) this.lines.push(`- ${path}: ${print(a)}`);
    if (b !== undefined) this.lines.push(`+ ${path}: ${print(b)}`);
  }
}

/** So that one element more or less does not show all those after it as changed. */
function withoutCommonEnd(
  field: Field,
  a: unknown[],
  b: unknown[],
  depth: number,
  options: WalkOptions,
): [unknown[], unknown[]] {
  const most = a.length === b.length ? 0 : Math.min(a.length, b.length);
  let common = 0;
  while (common < most && equalFields(field, [a.at(-1 - common)], [b.at(-1 - common)], depth, options))
    common++;
  return [a.slice(0, a.length - common), b.slice(0, b.length - common)];
}

function printHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}
