import { descriptorOf } from "../../descriptor/descriptor-of.js";
import type { FieldDescriptor } from "../../descriptor/types.js";
import { clearField, hasField, storeField } from "../../message/access.js";
import { equalFields } from "../../message/equals.js";
import { BOOL, PRESENCE } from "../../message/field-type.js";
import { storedValue } from "../../message/input.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import type { Choice, DynamicMessage } from "../../message/shape.js";
import { ProtobufError } from "../../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../../wire/wire-type.js";
import { type Conversion, conversion } from "./conversion.js";
import { type FieldReplacement, invalidMigration, type Phase, replacementOf } from "./replacement.js";
import type { MigrationOptions } from "./types.js";

/** The replacements of a type, each after the one that feeds it: `a` to `b`, then `b` to `c`. */
export function linksOf(type: MessageType, options: MigrationOptions): Link[] {
  const replacements = descriptorOf(type).fields.flatMap((field) => replacementOf(field) ?? []);
  const byOld = new Map(replacements.map((each) => [each.oldField, each]));
  const fed = new Set(replacements.map(({ newField }) => newField));
  const links: Link[] = [];
  for (const first of replacements.filter(({ oldField }) => !fed.has(oldField))) {
    for (let next: FieldReplacement | undefined = first; next; next = byOld.get(next.newField)) {
      links.push(new Link(type, next, options));
    }
  }
  return links;
}

/** Moves values between an old field and the one that replaces it, in exact messages that are ours to change. */
export class Link {
  readonly old: Field;
  readonly new: Field;
  readonly replacement: FieldReplacement;
  readonly #up: Conversion;
  readonly #down: Conversion;
  readonly #onConflict: MigrationOptions["onConflict"];
  /** A bool with no presence, whose `false` is not on the wire and still stands for an enum value that is. */
  readonly #silentBool: Field | undefined;

  constructor(type: MessageType, replacement: FieldReplacement, options: MigrationOptions) {
    const { oldField, newField, functionName, boolValues } = replacement;
    const side = (descriptor: FieldDescriptor) => ({
      descriptor,
      field: type.layout.fields[descriptor.index]!,
    });
    const [older, newer] = [side(oldField), side(newField)];
    const { functions = {} } = options;
    const custom =
      functionName && Object.hasOwn(functions, functionName) ? functions[functionName] : undefined;
    if (functionName && (typeof custom?.up !== "function" || typeof custom.down !== "function")) {
      throw invalidMigration(oldField, `the functions option needs ${functionName}, with an up and a down`);
    }
    this.old = older.field;
    this.new = newer.field;
    this.replacement = replacement;
    this.#up = conversion(replacement, older, newer, custom?.up);
    this.#down = conversion(replacement, newer, older, custom?.down);
    this.#onConflict = options.onConflict ?? "old";
    const areSingle = [this.old, this.new].every(({ oneof, isList }) => oneof === undefined && !isList);
    this.#silentBool = boolValues?.false && areSingle ? [this.old, this.new].find(isPlainBool) : undefined;
  }

  /** Leaves the value in the new field only. Returns true if it came from the old one. */
  upgrade(message: DynamicMessage, options: WalkOptions): boolean {
    const hasOld = hasField(message, this.old);
    const hasNew = hasField(message, this.new);
    if (!hasOld && (hasNew || this.#silentBool !== this.old)) return false;
    const old = storedValue(message, this.old);
    clearField(message, this.old);
    if (hasNew && this.#newWins(old, storedValue(message, this.new), options)) return false;
    put(message, this.new, this.#up(old, options));
    return true;
  }

  /** Before a write: takes up a value that the program set in the old field alone. */
  adopt(message: DynamicMessage, options: WalkOptions): void {
    if (hasField(message, this.new)) clearField(message, this.old);
    else if (hasField(message, this.old)) this.upgrade(message, options);
  }

  /** Fills the fields that `phase` writes, from the new one. */
  spread(message: DynamicMessage, phase: Phase, options: WalkOptions): void {
    if (phase === "new" || !(hasField(message, this.new) || this.#silentBool === this.new)) return;
    const old = this.#down(storedValue(message, this.new), options);
    if (phase === "old") clearField(message, this.new);
    put(message, this.old, old);
  }

  /** Writers of both fields keep them in step, so if they differ, a program that knows one has changed it since. */
  #newWins(old: unknown, current: unknown, options: WalkOptions): boolean {
    if (this.#onConflict === "new") return true;
    const agrees = (field: Field, value: unknown, convert: Conversion, other: unknown) => {
      try {
        return equalFields(
          field,
          value,
          convert(other, options),
          options.maxDepth ?? DEFAULT_MAX_DEPTH,
          options,
        );
      } catch {
        return false;
      }
    };
    if (agrees(this.old, old, this.#down, current) || agrees(this.new, current, this.#up, old)) return true;
    if (this.#onConflict === "old") return false;
    throw conflict(this.old, `disagrees with ${this.new.name}, which replaces it`);
  }
}

function isPlainBool({ type, flags }: Field): boolean {
  return type === BOOL && !(flags & PRESENCE);
}

function put(message: DynamicMessage, field: Field, value: unknown): void {
  const chosen = field.oneof === undefined ? undefined : (message[field.oneof] as Choice | undefined);
  if (value === undefined) clearField(message, field);
  else if (chosen && chosen.case !== field.property) {
    throw conflict(field, `cannot be set, since its oneof holds ${chosen.case}`);
  } else storeField(message, field, value);
}

function conflict(field: Field, reason: string): ProtobufError {
  return new ProtobufError("migration_conflict", reason, { path: field.name });
}
