import { protoOf } from "../../../descriptor/node.js";
import type { FieldDescriptor, MessageDescriptor } from "../../../descriptor/types.js";
import { type FieldReplacement, replacementOf } from "../../migrate/replacement.js";
import type { Flow } from "../schema/flow.js";
import type { Version } from "../schema/version.js";
import type { Ends } from "../trial/channel.js";
import type { MigrationStatus } from "../types.js";
import { reservedLines } from "./explain.js";

// Fields under `(tagwire.replaced_by)`. One value has two fields, so a reader that lacks one may miss nothing.

const OPTIONS_FILE = "tagwire/options.proto";

/** Reading every field's options is slow, and pointless in a schema that cannot name this one. */
function replacementsOf({ registry }: Version, { file, fields }: MessageDescriptor): FieldReplacement[] {
  if (!registry.findFile(OPTIONS_FILE) && !protoOf(file).optionDependency.includes(OPTIONS_FILE)) return [];
  return fields.flatMap((field) => (protoOf(field).options && replacementOf(field)) ?? []);
}

export function migrationsIn(version: Version): MigrationStatus[] {
  const replacements = version.all("message").flatMap((message) => replacementsOf(version, message));
  return replacements.map(({ oldField, newField, phase: current }) => {
    const [from, to] = [oldField.name, newField.name];
    const steps = [
      ["old", `writers fill ${from}; readers take either field`],
      ["both", `writers fill ${from} and ${to}; go on once no program reads only ${from}`],
      ["new", `writers fill ${to}; go on once no program or stored message has only ${from}`],
      ["done", `delete ${from}, and add: ${reservedLines(oldField)}`],
    ] as const;
    const phases = steps.map(([phase, description]) => ({
      phase,
      description,
      isCurrent: phase === current,
    }));
    return { path: oldField.fullName, replacedBy: newField.fullName, ...version.placeOf(oldField), phases };
  });
}

/**
 * For a field of the writer's that the reader lacks: `"covered"` if a migration puts its value in a field that the
 * reader does have, or that field if the migration's phase leaves it empty.
 */
export function stageOf(
  flow: Flow,
  { writer, reader }: Ends,
  field: FieldDescriptor,
): "covered" | FieldDescriptor | undefined {
  const { readerOf } = flow.fields(writer, reader);
  if (readerOf.has(field)) return undefined;
  for (const { oldField, newField, phase } of replacementsOf(flow.writer, writer)) {
    const twin = field === oldField ? newField : field === newField ? oldField : undefined;
    if (twin && readerOf.has(twin))
      return phase === (field === oldField ? "old" : "new") ? readerOf.get(twin) : "covered";
  }
  return undefined;
}
