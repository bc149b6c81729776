import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadProtos } from "tagwire/node";
import { Registry } from "tagwire/reflect";
import { succeed, tagwire, workspace } from "./workspace.js";

export const CODECS = ["interpreted", "compiled", "generated"];

/** A registry of `sources` (.proto text by name) for each codec, and the `folder` that holds them. */
export async function loadInEachCodec(sources, { int64 = "bigint" } = {}) {
  const folder = workspace(sources);
  const names = Object.keys(sources);
  succeed(
    tagwire(["generate", "-I.", "--out=gen", "--target=js", `--int64=${int64}`, ...names], { cwd: folder }),
  );
  const modules = await Promise.all(
    names.map((name) => import(pathToFileURL(join(folder, "gen", name.replace(/\.proto$/, "_pb.js"))).href)),
  );
  const load = (codec) => loadProtos(names, { importPaths: [folder], codec, int64 });
  return {
    folder,
    interpreted: load("interpreted"),
    compiled: load("compiled"),
    generated: new Registry(modules),
  };
}

export const hex = (text) => Uint8Array.from(Buffer.from(text.replace(/\s/g, ""), "hex"));
export const toHex = (bytes) => Buffer.from(bytes).toString("hex");

/** The value of `action`, or the error that it throws. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

/** The error that `action` throws. */
export function errorOf(action) {
  const { error } = outcome(action);
  if (error === undefined) throw new Error("nothing was thrown");
  return error;
}
