import type { DynamicMessage } from "../../message/shape.js";
import { VersionHistory } from "./history.js";
import { NestedHistories } from "./nested.js";
import { MAX_VERSION, Stamp, stampNumber } from "./stamp.js";
import { propertiesOf, Step, type Version } from "./step.js";
import type { History, HistoryOptions, VersionDefinition, VersionList } from "./types.js";
import { invalidHistory } from "./version-error.js";

type Definition = VersionDefinition<DynamicMessage, DynamicMessage>;

/**
 * Describes the versions of a message, oldest first. Each version after the first has an `up` step from the one
 * before and a `down` step back to it. A step returns only what changes, and can be left out if nothing does.
 */
export function defineVersions<const Messages extends readonly object[]>(
  versions: VersionList<Messages>,
  options?: HistoryOptions,
): History;
export function defineVersions(definitions: readonly Definition[], options: HistoryOptions = {}): History {
  checkDefinitions(definitions);
  const types = definitions.map(({ type }) => type);
  const { name = types[0]!.typeName, unstamped = "first" } = options;
  if (typeof name !== "string" || name === "") throw invalidHistory("name must be a string with some text");
  if (unstamped !== "first" && unstamped !== "error")
    throw invalidHistory('unstamped must be "first" or "error"');
  const stampField = stampNumber(types, options.stamp);
  const nested = new NestedHistories(options.nested ?? [], types);
  const entries = definitions.map(({ version, type }, index) => {
    return { number: version, index, type, stamp: new Stamp(type, stampField, version) };
  });
  const step = (definition: Definition, direction: "up" | "down", from: Version, to: Version) => {
    const loss = checkLoss(definition, direction, from);
    return new Step({ from, to, change: definition[direction], loss }, stampField, nested.converterFor);
  };
  const steps = definitions.slice(1).map((definition, index) => ({
    up: step(definition, "up", entries[index]!, entries[index + 1]!),
    down: step(definition, "down", entries[index + 1]!, entries[index]!),
  }));
  const needsStamp = unstamped === "error";
  return new VersionHistory({
    name,
    stampField,
    needsStamp,
    entries,
    steps,
    nestedLosses: (of) => nested.losses(of),
  });
}

function checkDefinitions(definitions: readonly Definition[]): void {
  if (!Array.isArray(definitions) || definitions.length === 0) {
    throw invalidHistory("a history needs a list of at least one version");
  }
  let previous = 0;
  for (const definition of definitions as (Definition | undefined)[]) {
    const { version = Number.NaN, type, up, down } = definition ?? {};
    if (!Number.isInteger(version) || version < 1 || version > MAX_VERSION) {
      throw invalidHistory(
        `a version must be an integer from 1 to ${MAX_VERSION}, not ${definition?.version}`,
      );
    }
    if (version <= previous) throw invalidHistory(`versions must rise, but ${version} follows ${previous}`);
    if (type?.kind !== "message") throw invalidHistory(`version ${version} needs a message type`);
    if ([up, down].some((step) => step !== undefined && typeof step !== "function")) {
      throw invalidHistory(`the steps of version ${version} must be functions`);
    }
    if (previous === 0 && (up || down)) {
      throw invalidHistory(
        `version ${version} is the first, so it has no steps: they go on the later version`,
      );
    }
    previous = version;
  }
}

function checkLoss(
  { version, lossy = {} }: Definition,
  direction: "up" | "down",
  from: Version,
): Step["loss"] {
  const loss = lossy?.[direction];
  if (typeof lossy !== "object" || !(loss === undefined || loss === true || Array.isArray(loss))) {
    throw invalidHistory(`lossy of version ${version} must be like { up: true } or { down: ["property"] }`);
  }
  if (loss === undefined || loss === true) return loss;
  const stray = loss.find((property) => !propertiesOf(from.type).includes(property));
  if (stray === undefined) return loss.length > 0 ? Object.freeze([...loss]) : undefined;
  throw invalidHistory(
    `lossy.${direction} of version ${version} names ${stray}, which version ${from.number} lacks`,
  );
}
