import path from "node:path";
import type { Plugin, Rolldown, ViteDevServer } from "vite";
import { SchemaError } from "../compiler/diagnostics/schema-error.js";
import { ProtobufError } from "../wire/error.js";
import { PROTO_ID, parseId } from "./naming.js";
import type { BundlerOptions } from "./options.js";
import { loadProtoModule, removeDeclarations } from "./proto-module.js";

/** A linked copy of the package is source to Vite, and optimizing part of it would load the runtime twice. */
const IS_INSTALLED = import.meta.url.includes("/node_modules/");

/** A plugin for Vite, Rollup and Rolldown that makes .proto files importable, with types. */
export function tagwire(options: BundlerOptions = {}): { name: string } {
  let root = process.cwd();
  let server: ViteDevServer | undefined;
  /** By module id, the files that it was made from. */
  const sources = new Map<string, Set<string>>();
  const failed = new Set<string>();

  async function load(id: string, warn: (message: string) => void): Promise<string> {
    const files = new Set<string>();
    sources.set(id, files);
    return loadProtoModule(parseId(id)!, options, { root, warn, watch: (file) => files.add(file) });
  }

  const plugin: Plugin = {
    name: "tagwire",
    enforce: "pre",

    // `dedupe` lets a schema outside the project find the runtime. Vite's scan cannot see the imports of a .proto file.
    config: () => ({
      resolve: { dedupe: ["tagwire"] },
      optimizeDeps: { include: IS_INSTALLED ? ["tagwire/runtime", "tagwire/wkt"] : [] },
    }),
    configResolved(config) {
      root = config.root;
    },
    configureServer(started) {
      server = started;
    },

    /** Rollup does not resolve a path with a query. */
    resolveId: {
      filter: { id: PROTO_ID },
      async handler(source, importer) {
        if (parseId(source)?.name === undefined) return null;
        const query = source.lastIndexOf("?");
        const resolved = await this.resolve(source.slice(0, query), importer);
        return resolved && resolved.id + source.slice(query);
      },
    },

    // The dev server reads the file itself, and so refuses one that it may not serve.
    load: { filter: { id: PROTO_ID }, handler: (id) => (parseId(id) && !server ? "" : null) },

    transform: {
      filter: { id: PROTO_ID },
      async handler(_, id) {
        if (!parseId(id)) return null;
        try {
          const code = await load(id, (message) => this.warn(message));
          failed.delete(id);
          return { code, map: { mappings: "" }, moduleType: "js" };
        } catch (error) {
          failed.add(id);
          throw error instanceof ProtobufError ? forOverlay(error) : error;
        } finally {
          for (const file of sources.get(id)!) this.addWatchFile(file);
        }
      },
    },

    /** Keeps declarations current while no page is open to ask for the module. A page gets the errors. */
    async watchChange(changed, { event }) {
      const file = path.resolve(changed);
      if (event === "delete" && sources.has(changed)) removeDeclarations(file);
      if (event === "delete" || !server || options.declarations === false) return;
      const affected = [...sources].filter(([, files]) => files.has(file));
      for (const [id] of affected) await load(id, () => {}).catch(() => {});
    },

    /** Vite knows nothing of the imports of a module that failed, so any schema may be the one that mends it. */
    hotUpdate({ file }) {
      const mayMend =
        file.endsWith(".proto") || [...failed].some((id) => sources.get(id)!.has(path.resolve(file)));
      if (failed.size > 0 && mayMend) this.environment.hot.send({ type: "full-reload" });
    },
  };
  return plugin;
}

/** The overlay links to `loc`. The message already shows the source line, and a stack trace would only be ours. */
function forOverlay(error: ProtobufError): Rolldown.RolldownError {
  const first =
    error instanceof SchemaError ? error.diagnostics.find((each) => each.severity === "error") : undefined;
  const loc = first?.line
    ? { file: path.resolve(first.path), line: first.line, column: first.column ?? 1 }
    : undefined;
  return Object.assign(
    new Error(error.message),
    { stack: "", pluginCode: error.code },
    loc && { loc, id: loc.file },
  );
}
