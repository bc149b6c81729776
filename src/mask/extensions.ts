import { liftExtension } from "../message/extension-access.js";
import type { ExtensionType } from "../message/extension-type.js";
import type { MessageType } from "../message/message-type.js";
import type { WalkOptions } from "../message/options.js";
import type { ExtensibleMessage } from "../message/shape.js";
import { checkUnknown } from "../message/unknown.js";
import { splitUnknown } from "../message/unknown-fields.js";
import { DEFAULT_MAX_DEPTH } from "../wire/wire-type.js";

export interface LiftedExtensions {
  /** The extensions that are set, in number order. */
  values: [ExtensionType, unknown][];
  /** The unknown fields that are left. */
  unknown: Uint8Array | undefined;
}

/** Reads `$extensions`, and what `$unknown` holds of the registry's extensions and of `others`. Changes nothing. */
export function liftExtensions(
  type: MessageType,
  message: ExtensibleMessage,
  options: WalkOptions | undefined,
  others: readonly ExtensionType[] = [],
): LiftedExtensions {
  const { $extensions, $unknown } = message;
  const space = type.extensions;
  let unknown = $unknown == null ? undefined : checkUnknown($unknown, options?.maxDepth ?? DEFAULT_MAX_DEPTH);
  if (!space) return { values: [], unknown };
  const known = [
    ...(unknown ? splitUnknown(unknown, space.isMessageSet) : []).flatMap(
      ({ number }) => space.byNumber(number, options?.registry) ?? [],
    ),
    ...others,
    ...space.entries(message, options?.registry).map(([extension]) => extension),
  ];
  const values: LiftedExtensions["values"] = [];
  for (const extension of new Map(known.map((each) => [each.typeName, each])).values()) {
    const lifted = liftExtension(type, { $extensions, $unknown: unknown }, extension, options);
    const isEmpty = Array.isArray(lifted.value) && lifted.value.length === 0;
    if (lifted.value !== undefined && !isEmpty) values.push([extension, lifted.value]);
    unknown = lifted.unknown;
  }
  return { values: values.sort(([a], [b]) => a.number - b.number), unknown };
}

export interface PairedExtensions {
  /** Each extension that is set in either message, with its value in each. */
  pairs: [ExtensionType, unknown, unknown][];
  unknown: [Uint8Array | undefined, Uint8Array | undefined];
}

/** Lifts the extensions of two messages alike: one may hold decoded what the other holds as unknown bytes. */
export function pairExtensions(
  type: MessageType,
  a: ExtensibleMessage,
  b: ExtensibleMessage,
  options: WalkOptions | undefined,
): PairedExtensions {
  const lift = (message: ExtensibleMessage, other: ExtensibleMessage) => {
    const held = type.extensions?.entries(other, options?.registry).map(([extension]) => extension);
    return liftExtensions(type, message, options, held);
  };
  const [x, y] = [lift(a, b), lift(b, a)];
  const pairs = new Map<number, PairedExtensions["pairs"][number]>();
  for (const [extension, value] of x.values) pairs.set(extension.number, [extension, value, undefined]);
  for (const [extension, value] of y.values) {
    pairs.set(extension.number, [extension, pairs.get(extension.number)?.[1], value]);
  }
  return { pairs: [...pairs.values()], unknown: [x.unknown, y.unknown] };
}
