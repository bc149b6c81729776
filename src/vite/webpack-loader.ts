import path from "node:path";
import { ProtobufError } from "../wire/error.js";
import { parseId } from "./naming.js";
import type { BundlerOptions } from "./options.js";
import { loadProtoModule } from "./proto-module.js";

/** The part of webpack's loader context that is used. */
interface LoaderContext {
  rootContext: string;
  resourcePath: string;
  resourceQuery: string;
  getOptions(): BundlerOptions;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  emitWarning(warning: Error): void;
}

/** webpack prints the stack trace of an error that lacks `hideStack`. */
const plain = (message: string): Error => Object.assign(new Error(message), { hideStack: true, stack: "" });

/** A loader for webpack that makes .proto files importable, with types. Its options are `BundlerOptions`. */
export async function loader(this: LoaderContext): Promise<string> {
  const id = parseId(this.resourcePath + this.resourceQuery) ?? { file: this.resourcePath, name: undefined };
  try {
    return await loadProtoModule(id, this.getOptions(), {
      root: this.rootContext,
      watch: (file) => this.addDependency(file),
      warn: (message) => this.emitWarning(plain(message)),
    });
  } catch (error) {
    // The remedy may be a new file.
    this.addContextDependency(path.dirname(id.file));
    throw error instanceof ProtobufError ? plain(error.message) : error;
  }
}
