import { defineVersions } from "tagwire/evolve";
import { loadProtos } from "tagwire/node";
import { workspace } from "../support/workspace.js";

export function source(body, syntax = "proto3") {
  return `syntax = "${syntax}"; package demo;
    import "google/protobuf/wrappers.proto"; import "tagwire/options.proto"; ${body}`;
}

/** The messages of a schema by short name. Each call makes new types, so versions can share their names. */
export function schema(body, syntax) {
  const folder = workspace({ "demo.proto": source(body, syntax) });
  const registry = loadProtos(["demo.proto"], { importPaths: [folder] });
  const { messages } = registry.findFile("demo.proto");
  return {
    folder,
    registry,
    ...Object.fromEntries(messages.map(({ name, fullName }) => [name, registry.messageType(fullName)])),
  };
}

export const message = (fields, syntax) => schema(`message M { ${fields} }`, syntax).M;

export const V1 = message("string f = 1; string who = 2;");
export const V2 = message("int64 f = 1; string who = 2;");
export const V3 = message("int64 f = 1; repeated string who = 2; bytes note = 3;");

export const VERSIONS = [
  { version: 1, type: V1 },
  { version: 2, type: V2, up: (old) => ({ f: BigInt(old.f) }), down: (next) => ({ f: String(next.f) }) },
  {
    version: 3,
    type: V3,
    up: (old) => ({ who: old.who.split(",") }),
    down: (next) => ({ who: next.who.join() }),
  },
];

export const history = defineVersions(VERSIONS);

/** A history of two versions. */
export function pair(older, newer, steps = {}, options = {}) {
  return defineVersions(
    [
      { version: 1, type: older },
      { version: 2, type: newer, ...steps },
    ],
    options,
  );
}

/** A module for `--module`, with the history of `V1` and `V2`. Its schemas are `MODULE_SCHEMAS`. */
export function historyModule({ versions = 2, extra = "" } = {}) {
  return `
    import { fileURLToPath } from "node:url";
    import { defineVersions } from "tagwire/evolve";
    import { loadProtos } from "tagwire/node";
    const importPaths = [fileURLToPath(new URL(".", import.meta.url))];
    const load = (file) => loadProtos([file], { importPaths }).messageType("demo.M");
    export const history = defineVersions([
      { version: 1, type: load("v1.proto") },
      ${versions > 1 ? `{ version: 2, type: load("v2.proto"), up: (old) => ({ f: BigInt(old.f) }), down: (next) => ({ f: String(next.f) }), ${extra} },` : ""}
    ]);`;
}

export const MODULE_SCHEMAS = {
  "v1.proto": 'syntax = "proto3"; package demo; message M { string f = 1; string who = 2; }',
  "v2.proto": 'syntax = "proto3"; package demo; message M { int64 f = 1; string who = 2; }',
};
