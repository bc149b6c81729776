import { create } from "../../message/copy.js";
import { decode } from "../../message/decode.js";
import { encode } from "../../message/encode.js";
import { BARE } from "../../message/field-type.js";
import { guardDepth, storedValue } from "../../message/input.js";
import type { Field } from "../../message/layout.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import { NO_OPTIONS } from "../../message/read-state.js";
import type { DynamicMessage, MessageInput } from "../../message/shape.js";
import { ProtobufError } from "../../wire/error.js";
import { invalidType } from "../../wire/scalar-check.js";
import { mapValues } from "../versions/carrier.js";
import { typesInside } from "../versions/nested.js";
import { type Link, linksOf } from "./link.js";
import type { Phase } from "./replacement.js";
import type { MigrationOptions, Migrations, PhaseOption } from "./types.js";

/** Checks every `(tagwire.replaced_by)` option that `type` leads to, and gives a reader and writer that apply them. */
export function defineMigrations<T>(type: MessageType<T>, settings: MigrationOptions = {}): Migrations<T> {
  if (type?.kind !== "message") throw invalidType("a message type", type);
  const { onConflict = "old" } = settings;
  if (!["old", "new", "error"].includes(onConflict)) throw invalidType('"old", "new" or "error"', onConflict);
  const root = type as MessageType;
  const migrator = new Migrator(root, settings);
  migrator.checkPhases(settings.phase);

  const upgrade = (message: T, options: WalkOptions) => {
    guardDepth(() => migrator.upgrade(root, message as DynamicMessage, options));
    return message;
  };
  const prepare = (input: MessageInput<T>, options: WalkOptions & PhaseOption = NO_OPTIONS) => {
    migrator.checkPhases(options.phase);
    const message = create(type, input, options);
    guardDepth(() => migrator.prepare(root, message as DynamicMessage, options));
    return message;
  };
  return {
    decode: (bytes, options = NO_OPTIONS) => upgrade(decode(type, bytes, options), options),
    encode: (message, options) => encode(type, prepare(message, options), options),
    upgrade: (message, options = NO_OPTIONS) => upgrade(create(type, message, options), options),
    prepare,
  };
}

interface Plan {
  readonly links: readonly Link[];
  /** The fields that may lead to a replacement. The walk passes the others by. */
  readonly children: Field[];
}

class Migrator {
  readonly #settings: MigrationOptions;
  readonly #plans = new Map<MessageType, Plan>();
  readonly #oldNames = new Set<string>();

  constructor(root: MessageType, settings: MigrationOptions) {
    this.#settings = settings;
    this.#planOf(root);
  }

  upgrade(type: MessageType, message: DynamicMessage, options: WalkOptions): void {
    const upgradeChild = (inner: MessageType, child: DynamicMessage) => this.upgrade(inner, child, options);
    const plan = this.#planOf(type);
    visitChildren(type, plan, message, options, upgradeChild);
    for (const link of plan.links) {
      // A converted message is of another type, which may have old fields of its own.
      if (link.upgrade(message, options)) visit(link.new, storedValue(message, link.new), upgradeChild);
    }
  }

  prepare(type: MessageType, message: DynamicMessage, options: WalkOptions & PhaseOption): void {
    const plan = this.#planOf(type);
    for (const link of plan.links) link.adopt(message, options);
    for (const link of plan.links.toReversed()) {
      const phase =
        phaseIn(options.phase, link) ?? phaseIn(this.#settings.phase, link) ?? link.replacement.phase;
      link.spread(message, phase, options);
    }
    visitChildren(type, plan, message, options, (inner, child) => this.prepare(inner, child, options));
  }

  checkPhases(choice: PhaseOption["phase"]): void {
    if (choice === undefined) return;
    const isByField = typeof choice === "object" && choice !== null;
    for (const phase of isByField ? Object.values(choice) : [choice]) {
      if (!["old", "both", "new"].includes(phase))
        throw invalidType('a phase: "old", "both" or "new"', phase);
    }
    const stray = isByField ? Object.keys(choice).find((name) => !this.#oldNames.has(name)) : undefined;
    if (stray === undefined) return;
    throw new ProtobufError(
      "invalid_migration",
      `the phase option names ${stray}, which is not a replaced field`,
    );
  }

  /** Plans a type and all that it leads to. The types of extensions come later, as messages bring them. */
  #planOf(root: MessageType): Plan {
    const known = this.#plans.get(root);
    if (known) return known;
    const holders = new Map<MessageType, [Plan, MessageType, Field][]>();
    const plans = new Map<MessageType, Plan>();
    const affected = new Set<MessageType>();
    for (const type of typesInside([root])) {
      const plan = { links: linksOf(type, this.#settings), children: [] };
      plans.set(type, plan);
      if (plan.links.length > 0 || type.extensions) affected.add(type);
      for (const { replacement } of plan.links) this.#oldNames.add(replacement.oldField.fullName);
      for (const field of type.layout.fields) {
        if (!field.messageType) continue;
        if (!holders.has(field.messageType)) holders.set(field.messageType, []);
        holders.get(field.messageType)!.push([plan, type, field]);
      }
    }
    for (const type of affected) {
      for (const [plan, holder, field] of holders.get(type) ?? []) {
        plan.children.push(field);
        affected.add(holder);
      }
    }
    for (const [type, plan] of plans) this.#plans.set(type, plan);
    return plans.get(root)!;
  }
}

function phaseIn(choice: PhaseOption["phase"], { replacement }: Link): Phase | undefined {
  if (typeof choice !== "object") return choice;
  const name = replacement.oldField.fullName;
  return Object.hasOwn(choice, name) ? choice[name] : undefined;
}

type Visitor = (type: MessageType, message: DynamicMessage) => void;

function visitChildren(
  type: MessageType,
  { children }: Plan,
  message: DynamicMessage,
  { registry }: WalkOptions,
  visitor: Visitor,
): void {
  for (const field of children) visit(field, storedValue(message, field), visitor);
  if (message.$extensions === undefined) return;
  for (const [{ field }, value] of type.extensions?.entries(message, registry) ?? [])
    visit(field, value, visitor);
}

function visit(field: Field, value: unknown, visitor: Visitor): void {
  const { messageType, flags } = field;
  if (value === undefined || messageType === undefined || flags & BARE) return;
  mapValues(field, value, (element) => visitor(messageType, element as DynamicMessage));
}
