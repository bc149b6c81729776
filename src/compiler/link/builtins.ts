import { builtinFile, builtinFileNames } from "../../descriptor/builtin.js";

export const DESCRIPTOR_FILE = "google/protobuf/descriptor.proto";

let homes: Map<string, string> | undefined;

/** The built-in file that declares a full name at its top level. */
export function builtinFileDefining(fullName: string): string | undefined {
  homes ??= new Map(
    builtinFileNames().flatMap((file) => {
      const { package: scope, messageType, enumType, extension } = builtinFile(file)!;
      return [...messageType, ...enumType, ...extension].map(
        ({ name }) => [`${scope}.${name}`, file] as const,
      );
    }),
  );
  return homes.get(fullName);
}
