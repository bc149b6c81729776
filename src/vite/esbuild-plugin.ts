import path from "node:path";
import type { OnLoadResult, Plugin } from "esbuild";
import { ProtobufError } from "../wire/error.js";
import { parseId } from "./naming.js";
import type { BundlerOptions } from "./options.js";
import { loadProtoModule } from "./proto-module.js";

/** A plugin for esbuild that makes .proto files importable, with types. */
export function tagwire(options: BundlerOptions = {}): { name: string; setup(build: unknown): void } {
  return {
    name: "tagwire",
    setup(build) {
      const root = build.initialOptions.absWorkingDir ?? process.cwd();
      build.onLoad(
        { filter: /\.proto$/, namespace: "file" },
        async (module): Promise<OnLoadResult | null> => {
          const id = parseId(module.path + module.suffix);
          if (!id) return null;
          const watchFiles: string[] = [];
          const warnings: { text: string }[] = [];
          try {
            const contents = await loadProtoModule(id, options, {
              root,
              watch: (file) => watchFiles.push(file),
              warn: (text) => warnings.push({ text }),
            });
            return { contents, loader: "js", watchFiles, warnings };
          } catch (error) {
            if (!(error instanceof ProtobufError)) throw error;
            return {
              errors: [{ text: error.message }],
              watchFiles,
              watchDirs: watchFiles.map(path.dirname),
              warnings,
            };
          }
        },
      );
    },
  } satisfies Plugin as ReturnType<typeof tagwire>;
}
