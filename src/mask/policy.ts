import { descriptorOf } from "../descriptor/descriptor-of.js";
import { didYouMean } from "../descriptor/suggest.js";
import type { FieldDescriptor } from "../descriptor/types.js";
import { FieldOptions, FieldOptions_OptionRetention } from "../gen/google/protobuf/descriptor_pb.js";
import type { ExtensionType } from "../message/extension-type.js";
import { checkObject } from "../message/input.js";
import { pathKey } from "../message/map.js";
import type { MessageType } from "../message/message-type.js";
import type { TypeResolver, WalkOptions } from "../message/options.js";
import { getOption } from "../reflect/options.js";
import { joinPath, ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import { isDebugRedacted } from "./debug-redact.js";
import type { Mask } from "./path-types.js";
import { resolveMask } from "./resolve.js";
import { elementSegment } from "./syntax.js";
import { isWhole, type Selection, select } from "./tree.js";

/** Which fields to hide. A field is hidden if any of these chooses it. */
export interface RedactRules<Path extends string = string> {
  /** Hide the fields marked `debug_redact`. Default `true`, whatever else is given. */
  debugRedact?: boolean | undefined;
  /** Hide the fields that set this custom field option, or one of these, to anything but `false`. */
  option?: ExtensionType | readonly ExtensionType[] | undefined;
  /** Hide these paths. */
  mask?: Mask<Path> | undefined;
  /** Hide the fields for which this is true. `path` is as in errors: `orders[2].card`. */
  predicate?: ((field: FieldDescriptor, path: string) => boolean) | undefined;
}

/** The rules, and what to do with data that they cannot be applied to. */
export interface RedactPolicy<Path extends string = string> extends RedactRules<Path>, WalkOptions {
  /** Keep unknown fields, though they may hold anything. Default `false`. */
  keepUnknown?: boolean | undefined;
  /** Keep an `Any` whose type is not in the registry or whose bytes do not decode. Default `false`. */
  keepUnresolvedAny?: boolean | undefined;
  /** Called with the path of each thing that was there and is removed. */
  onRemove?: ((path: string, reason: "field" | "unknown" | "any") => void) | undefined;
}

const SETTINGS: readonly string[] = [
  "debugRedact",
  "option",
  "mask",
  "predicate",
  "keepUnknown",
  "keepUnresolvedAny",
  "onRemove",
  "registry",
  "maxDepth",
] satisfies (keyof RedactPolicy)[];

type Chooser = (field: FieldDescriptor, path: string) => boolean;

/** A policy at one place in a message. A walk steps it down as it goes, and stops where `isHidden` is true. */
export class Redaction {
  readonly isHidden: boolean;
  readonly path: string;
  readonly #selection: Selection;
  readonly #chooses: Chooser;

  private constructor(chooses: Chooser, selection: Selection, path: string, isChosen = false) {
    this.isHidden = isChosen || isWhole(selection);
    this.path = path;
    this.#selection = selection;
    this.#chooses = chooses;
  }

  /** Checks `policy`, and stands at the root of a message of `type`. */
  static of(type: MessageType, policy: RedactPolicy): Redaction {
    // A misspelt rule would hide nothing, and say nothing.
    for (const name of Object.keys(checkObject(policy))) {
      if (SETTINGS.includes(name)) continue;
      const reason = `a redaction policy has no ${JSON.stringify(name)}${didYouMean(name, SETTINGS)}`;
      throw new ProtobufError("invalid_type", reason);
    }
    const selection = policy.mask == null ? [] : [resolveMask(type, policy.mask, "redact", policy)];
    return new Redaction(chooser(policy, policy.registry), selection, "");
  }

  /** At a field or an extension of this message. */
  field(field: FieldDescriptor): Redaction {
    const name = field.kind === "extension" ? `[${field.fullName}]` : field.name;
    const path = joinPath(this.path, name);
    const isChosen = this.isHidden || this.#chooses(field, path);
    return new Redaction(this.#chooses, select(this.#selection, name), path, isChosen);
  }

  /** At an index of this list, or at a key of this map, whose keys have the field type `keyType`. */
  element(key: number | string, keyType?: number): Redaction {
    const selection = select(this.#selection, elementSegment(key));
    return new Redaction(this.#chooses, selection, this.path + pathKey(key, keyType), this.isHidden);
  }

  /** At the message inside this `Any`. */
  packed(typeName: string): Redaction {
    const name = `[${typeName}]`;
    return new Redaction(this.#chooses, select(this.#selection, name), this.path + name, this.isHidden);
  }
}

function chooser(
  { debugRedact, option, predicate }: RedactRules,
  registry: TypeResolver | undefined,
): Chooser {
  const marks = [option ?? []].flat().map(checkOption);
  if (predicate != null && typeof predicate !== "function") throw invalidType("a function", predicate);
  return (field, path) =>
    (debugRedact !== false && isDebugRedacted(field, registry)) ||
    marks.some((mark) => isMarked(field, mark)) ||
    Boolean(predicate?.(field, path));
}

function checkOption(option: ExtensionType): ExtensionType {
  if (option?.kind !== "extension" || option.extendee.typeName !== FieldOptions.typeName) {
    throw invalidType(`an extension of ${FieldOptions.typeName}`, option?.typeName ?? option);
  }
  if (descriptorOf(option).options?.retention === FieldOptions_OptionRetention.RETENTION_SOURCE) {
    const reason = `${option.typeName} has source retention, so descriptors may not say which fields set it`;
    throw new ProtobufError("invalid_type", reason);
  }
  return option;
}

const marked = new WeakMap<ExtensionType, WeakMap<FieldDescriptor, boolean>>();

function isMarked(field: FieldDescriptor, option: ExtensionType): boolean {
  if (field.options === undefined) return false;
  const known = marked.get(option) ?? new WeakMap<FieldDescriptor, boolean>();
  marked.set(option, known);
  if (!known.has(field)) known.set(field, (getOption(field, option) ?? false) !== false);
  return known.get(field)!;
}
