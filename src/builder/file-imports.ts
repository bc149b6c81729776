import { builtinFileDefining } from "../compiler/link/builtins.js";
import { findDescriptorOf } from "../descriptor/descriptor-of.js";
import { checkList } from "../message/input.js";
import { filesOf, Registry } from "../reflect/registry.js";
import { invalidType } from "../wire/scalar-check.js";

/** The imports of a file that is being built: those listed, and those that its type references need. */
export class FileImports {
  /** Holds them and their own imports, apart from built-in files that are only named. */
  readonly registry: Registry;
  private readonly direct = new Set<string>();

  constructor(listed: readonly object[] = []) {
    this.registry = new Registry(checkList(listed) as object[]);
    for (const item of listed) for (const { name } of filesOf(item)) this.direct.add(name);
  }

  /** What to write in a descriptor for a type that is given by name or as itself. */
  nameOf(type: string | object): string {
    if (typeof type === "string") {
      const builtin = builtinHomeOf(type.replace(/^\./, ""));
      if (builtin) this.direct.add(builtin);
      return type;
    }
    const descriptor = findDescriptorOf(type);
    if (descriptor?.kind !== "message" && descriptor?.kind !== "enum")
      throw invalidType("a message type, an enum or the name of one", type);
    this.registry.add(descriptor);
    this.direct.add(descriptor.file.name);
    return `.${descriptor.fullName}`;
  }

  names(): string[] {
    return [...this.direct];
  }
}

/** The built-in file that declares a `google.protobuf` type, at any depth. */
export function builtinHomeOf(fullName: string): string | undefined {
  const outermost = /^google\.protobuf\.(?:compiler\.)?\w+/.exec(fullName)?.[0];
  return outermost && builtinFileDefining(outermost);
}
