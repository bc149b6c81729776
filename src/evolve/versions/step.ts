import { copyMessage } from "../../message/copy.js";
import { checkObject } from "../../message/input.js";
import type { MessageType } from "../../message/message-type.js";
import type { WalkOptions } from "../../message/options.js";
import type { DynamicMessage } from "../../message/shape.js";
import { ProtobufError } from "../../wire/error.js";
import { DEFAULT_MAX_DEPTH } from "../../wire/wire-type.js";
import { Carrier, type CarryPlan, type Converter, type ConverterLookup, describeSwap } from "./carrier.js";
import type { Stamp } from "./stamp.js";
import { describeThrown } from "./version-error.js";

export interface Version {
  readonly number: number;
  /** Its place in the history. */
  readonly index: number;
  readonly type: MessageType;
  readonly stamp: Stamp;
}

export interface StepDefinition {
  readonly from: Version;
  readonly to: Version;
  readonly change: ((message: DynamicMessage) => unknown) | undefined;
  readonly loss: true | readonly string[] | undefined;
}

const unchanged: Converter = (message) => message;

/** Turns messages of one version into those of its neighbour. */
export class Step {
  readonly from: Version;
  readonly to: Version;
  readonly loss: StepDefinition["loss"];
  readonly #change: StepDefinition["change"];
  readonly #stampField: number;
  readonly #carrier: Carrier;
  /** Made on first use: a program that only meets its own version never links a descriptor. */
  #plan: CarryPlan | undefined;
  #properties: Set<string> | undefined;

  constructor({ from, to, change, loss }: StepDefinition, stampField: number, nested: ConverterLookup) {
    this.from = from;
    this.to = to;
    this.loss = loss;
    this.#change = change;
    this.#stampField = stampField;
    const recurse: Converter = (message, options) => this.run(message, options);
    this.#carrier = new Carrier((a, b) => {
      // A recursive type takes this same step at every level.
      if (a === from.type && b === to.type) return recurse;
      return a === b && from.type !== to.type ? unchanged : nested(a, b);
    });
  }

  get name(): string {
    const { from, to } = this;
    return `the ${to.number > from.number ? "up" : "down"} step from version ${from.number} to ${to.number}`;
  }

  /** `source` must be exact, and ours to change. */
  run(source: DynamicMessage, options: WalkOptions): DynamicMessage {
    const plan = (this.#plan ??= this.#carrier.plan(this.from.type, this.to.type, this.#stampField));
    this.from.stamp.settle(source);
    const changes = this.#changesFor(source, plan);
    try {
      const target = this.#checked(changes, options);
      this.#carrier.fill(plan, source, target, changes as object, options);
      return this.to.stamp.settle(target);
    } catch (error) {
      if (!(error instanceof ProtobufError)) throw error;
      const state = this.#change || error.code !== "step_incomplete" ? "" : ", which is not defined";
      const place = { path: error.path, cause: error.cause };
      throw new ProtobufError(error.code, `in ${this.name}${state}: ${error.reason}`, place);
    }
  }

  #changesFor(source: DynamicMessage, plan: CarryPlan): unknown {
    const change = this.#change;
    if (change === undefined) {
      const swap = describeSwap(plan);
      if (swap) throw new ProtobufError("step_incomplete", `${this.name} is not defined, though ${swap}`);
      return {};
    }
    try {
      return change(source);
    } catch (cause) {
      throw new ProtobufError("step_failed", `${this.name} threw ${describeThrown(cause)}`, { cause });
    }
  }

  /** A message of the target type that holds only what the step returned. */
  #checked(changes: unknown, options: WalkOptions): DynamicMessage {
    try {
      // The source's properties are let through, so that a step may spread its input.
      this.#properties ??= new Set([...propertiesOf(this.from.type), ...propertiesOf(this.to.type)]);
      for (const key of Object.keys(checkObject(changes))) {
        if (this.#properties.has(key) || key === "$unknown" || key === "$extensions") continue;
        throw new ProtobufError("unknown_field", `${this.to.type.typeName} has no such property`, {
          path: key,
        });
      }
      return copyMessage(this.to.type, changes, options.maxDepth ?? DEFAULT_MAX_DEPTH, options);
    } catch (cause) {
      const reason = cause instanceof ProtobufError ? cause.reason : describeThrown(cause);
      const path = cause instanceof ProtobufError ? cause.path : "";
      throw new ProtobufError("step_failed", `its result is not valid: ${reason}`, { path, cause });
    }
  }
}

/** The keys of a type's messages. */
export function propertiesOf(type: MessageType): string[] {
  return type.layout.fields.map(({ oneof, property }) => oneof ?? property);
}
