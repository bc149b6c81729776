// Runs inside the process that is measured, on any runtime.

import { decode, equals } from "tagwire";
import { toJsonString } from "tagwire/json";
import { loadDescriptorSet } from "tagwire/reflect";
import { race, warmUp } from "../support/timing.js";
import { type Case, contenders, fromBase64, type Operations } from "./contenders.js";

export { heldBytes } from "./held.js";

export const OPERATIONS = ["decode", "encode", "fromJson", "toJson"] as const;
export type Operation = (typeof OPERATIONS)[number];
export const OURS = ["generated", "loaded"];
export const COLD = ", cold";
export const YARDSTICK = "JSON";

/** Nanoseconds a call, by workload, operation and library. A library that loses a value is left out. */
export type Timings = Record<string, Partial<Record<Operation, Record<string, number>>>>;

/** JSON of a larger payload takes the peers seconds a call. */
const MOST_JSON_BYTES = 1 << 20;

export function runSuite(cases: readonly Case[], operations: readonly Operation[]): Timings {
  const timings: Timings = {};
  for (const workload of cases) {
    const tasks = checkedTasks(
      workload,
      operations.some((operation) => operation.endsWith("Json")),
    );
    const measured = operations.filter((operation) => Object.keys(tasks[operation]).length > 0);
    const raceAll = (sliceMs: number) =>
      Object.fromEntries(measured.map((operation) => [operation, race(tasks[operation], sliceMs)]));
    // Every type has code of its own for the engine to optimize, so many types are timed before and after that.
    const hasManyTypes = workload.payloads.length > 1;
    if (hasManyTypes) {
      timings[workload.name + COLD] = raceAll(5);
      for (const task of measured.flatMap((operation) => Object.values(tasks[operation]))) warmUp(task);
    }
    timings[workload.name] = raceAll(20);
  }
  return timings;
}

/** A task for each library whose round trip keeps every value of the payloads. */
export function checkedTasks(
  workload: Case,
  wantsJson: boolean,
): Record<Operation, Record<string, () => unknown>> {
  const judge = loadDescriptorSet(fromBase64(workload.descriptorSet), { codec: "interpreted" });
  const inputs = workload.payloads.map(({ typeName, base64 }) => {
    const [type, bytes] = [judge.messageType(typeName), fromBase64(base64)];
    // protobuf.js drops unknown fields by default, and is not left out for that.
    const known = (input: Uint8Array) => decode(type, input, { discardUnknown: true });
    const message = known(bytes);
    const json = wantsJson && bytes.length < MOST_JSON_BYTES ? toJsonString(type, message) : undefined;
    return { typeName, bytes, json, isKept: (written: Uint8Array) => equals(type, known(written), message) };
  });
  const hasJson = inputs.every(({ json }) => json !== undefined);
  const tasks: ReturnType<typeof checkedTasks> = { decode: {}, encode: {}, fromJson: {}, toJson: {} };

  for (const [library, operationsOf] of Object.entries(contenders(workload))) {
    const keepsAll = (roundTrip: (own: Operations, input: (typeof inputs)[number]) => object) => {
      const isKept = attempt(() =>
        inputs.every((input) => {
          const own = operationsOf(input.typeName);
          return input.isKept(own.encode(roundTrip(own, input) as never));
        }),
      );
      if (!isKept && OURS.includes(library))
        throw new Error(`${library} types lose a value of ${workload.name}`);
      return isKept;
    };
    if (!keepsAll((own, { bytes }) => own.decode(bytes))) continue;
    const all = inputs.map(({ typeName }) => operationsOf(typeName));
    const messages = all.map((own, index) => own.decode(inputs[index]!.bytes));
    tasks.decode[library] = inTurn(
      all.map((own) => own.decode),
      inputs.map(({ bytes }) => bytes),
    );
    tasks.encode[library] = inTurn(
      all.map((own) => own.encode),
      messages,
    );
    if (!hasJson || !keepsAll((own, { json }) => own.fromJson!(own.toJson!(own.fromJson!(json!) as never))))
      continue;
    tasks.fromJson[library] = inTurn(
      all.map((own) => own.fromJson!),
      inputs.map(({ json }) => json),
    );
    tasks.toJson[library] = inTurn(
      all.map((own) => flattened(own.toJson!)),
      messages,
    );
  }
  if (hasJson) {
    const texts = inputs.map(({ json }) => json!);
    tasks.fromJson[YARDSTICK] = inTurn(
      texts.map(() => JSON.parse),
      texts,
    );
    tasks.toJson[YARDSTICK] = inTurn(
      texts.map(() => flattened(JSON.stringify)),
      texts.map((text) => JSON.parse(text)),
    );
  }
  return tasks;
}

/** A string built from pieces is joined on its first use. That cost belongs to whoever made it. */
function flattened(print: (message: never) => string): (message: never) => unknown {
  return (message) => {
    const text = print(message);
    return text.charCodeAt(text.length >> 1);
  };
}

function inTurn(
  functions: readonly ((input: never) => unknown)[],
  inputs: readonly unknown[],
): () => unknown {
  const [first, input] = [functions[0]!, inputs[0] as never];
  if (functions.length === 1) return () => first(input);
  return () => functions.map((call, index) => call(inputs[index] as never));
}

function attempt(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}
