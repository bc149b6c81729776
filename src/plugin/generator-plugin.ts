import { compile } from "../compiler/compile.js";
import { isBuiltinFile } from "../descriptor/builtin.js";
import { generateFile, linkInputs } from "../generator/generate.js";
import { definePlugin, type PluginContext } from "./plugin.js";

/** `tagwire generate` as a plugin. */
export const generatorPlugin = definePlugin({
  name: "protoc-gen-tagwire",
  parameters: { target: ["ts", "js"], include_imports: false },
  retainOptions: false,
  generate(context) {
    const { parameters, createFile } = context;
    for (const file of parameters.include_imports ? withImports(context) : context.files)
      generateFile(file, createFile, parameters.target, parameters.int64);
  },
});

/** protoc leaves the options of an import as they were written. Compiling again strips and merges them. */
function withImports({ request, parameters }: PluginContext<Record<never, never>>) {
  const { fileToGenerate, protoFile: descriptors } = request;
  const { files } = compile(fileToGenerate, {
    descriptors,
    includeSourceInfo: true,
    experimentalEditions: true,
  });
  const imported = files.map(({ name }) => name!).filter((name) => !isBuiltinFile(name));
  return linkInputs(files, new Set([...fileToGenerate, ...imported]), parameters.int64).files;
}
