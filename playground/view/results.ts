import { checkCompatibility } from "tagwire/evolve";
import { typeOf } from "tagwire/reflect";
import { type Party, type Payload, receive } from "../model/exchange.js";
import { attempt } from "../model/problem.js";
import { type Schema, SIDES, type Side } from "../model/schema.js";
import { byId, fill, note } from "./dom.js";
import { payloadSize, payloadView } from "./payload.js";
import { readingView } from "./reading.js";
import { findingsView, verdictView } from "./report.js";

export type BySide<T> = Record<Side, T | undefined>;

/** Why a version has no type to write or read with. */
export function obstacle(side: Side, schema: Schema | undefined): string {
  if (!schema) return `Fix the ${side} schema to see this.`;
  return `The ${side} schema has no ${schema.messages.length > 0 ? "such " : ""}message type.`;
}

/** A string stands for the reason that there is no payload. */
export function showExchange(
  payload: Payload | string,
  schemas: BySide<Schema>,
  parties: BySide<Party>,
): void {
  const isSent = typeof payload !== "string";
  byId("payload-size").textContent = isSent ? payloadSize(payload) : "";
  fill("payload", isSent ? payloadView(payload) : [note(payload)]);
  for (const side of SIDES) {
    const reader = parties[side];
    byId(`${side}-type`).textContent = reader?.descriptor.fullName ?? "";
    fill(
      `${side}-reading`,
      isSent && reader
        ? readingView(attempt(() => receive(reader, payload)))
        : [note(isSent ? obstacle(side, schemas[side]) : payload)],
    );
  }
}

let checked: unknown[] = [];

/** Runs the checker, unless only the message has changed since it last ran. */
export function showCheck(schemas: BySide<Schema>, parties: BySide<Party>): void {
  const [from, to] = SIDES.map((side) => parties[side]?.descriptor);
  // Whole schemas are matched by name, which would leave a renamed message unchecked.
  const isRenamed = from && to && from.fullName !== to.fullName;
  const [old, next] = isRenamed ? [typeOf(from), typeOf(to)] : SIDES.map((side) => schemas[side]?.registry);
  if (old && next && old === checked[0] && next === checked[1]) return;
  checked = [old, next];
  const outcome = old && next && attempt(() => checkCompatibility(old, next));
  const report = outcome?.value;
  const reason = outcome?.problems?.[0]?.message ?? obstacle(old ? "new" : "old", undefined);
  const scope = isRenamed && note(`This compares ${from.fullName} with ${to.fullName}, and nothing else.`);
  fill("verdicts", report ? [...verdictView(report), scope] : [note(reason)]);
  fill("findings", report ? findingsView(report) : []);
}
