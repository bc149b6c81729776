import { compile } from "tagwire/compiler";
import { type MessageDescriptor, Registry } from "tagwire/reflect";
import { attempt, type Problem } from "./problem.js";

export type Side = "old" | "new";
export const SIDES = ["old", "new"] as const;
export const otherSide = (side: Side): Side => (side === "old" ? "new" : "old");

export interface Schema {
  registry: Registry;
  /** The messages that the text declares, outer ones first, without map entries. */
  messages: MessageDescriptor[];
}

export interface Compiled {
  source: string;
  /** Absent if any problem is an error. */
  schema: Schema | undefined;
  problems: Problem[];
}

/** Both versions have one name, so that the checker sees no move of a file. */
const FILE_NAME = "schema.proto";

export function compileSchema(source: string): Compiled {
  const { value, problems } = attempt(() => {
    const { files, warnings } = compile({ [FILE_NAME]: source }, { includeSourceInfo: true });
    // The page's Content Security Policy forbids eval, and would report even a try.
    const registry = new Registry().load(files, { codec: "interpreted" });
    const messages = messagesIn(registry.findFile(FILE_NAME)!.messages);
    return { source, schema: { registry, messages }, problems: warnings };
  });
  return value ?? { source, schema: undefined, problems: problems! };
}

function messagesIn(level: readonly MessageDescriptor[]): MessageDescriptor[] {
  const own = level.filter(({ isMapEntry }) => !isMapEntry);
  return [...own, ...own.flatMap(({ messages }) => messagesIn(messages))];
}

/** The type in `to` that reads `message`: the one of its name or, failing that, the one it was likely renamed to. */
export function counterpart(
  message: MessageDescriptor,
  from: Schema,
  to: Schema,
): MessageDescriptor | undefined {
  const namesake = to.messages.find(({ fullName }) => fullName === message.fullName);
  if (namesake) return namesake;
  const onlyIn = (one: Schema, other: Schema) =>
    one.messages.filter(({ fullName }) => other.registry.findDescriptor(fullName)?.kind !== "message");
  const added = onlyIn(to, from);
  return added.find(({ name }) => name === message.name) ?? added[onlyIn(from, to).indexOf(message)];
}
