import * as generated from "../gen/index.js";
import { Registry } from "../reflect/registry.js";

let registry: Registry | undefined;

/**
 * The files of `tagwire/wkt`. They stand in for another library's copies, so that a converted `Timestamp` is the
 * one that tagwire's helpers take.
 */
export function builtins(): Registry {
  return (registry ??= new Registry([generated]));
}

/** A new registry that holds those of `fileNames` that are built in. */
export function withBuiltins(fileNames: Iterable<string>): Registry {
  return new Registry([...fileNames].flatMap((name) => builtins().findFile(name) ?? []));
}
