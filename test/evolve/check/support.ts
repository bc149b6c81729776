import { compile } from "tagwire/compiler";
import { checkCompatibility } from "tagwire/evolve";
import { Registry } from "tagwire/reflect";
import { expect } from "vitest";
import { toHex } from "../../support/codecs.js";
import { protoc } from "../../support/protoc.js";

const IMPORTS = Object.entries({
  "google/protobuf/wrappers.proto": /protobuf\.\w+\d*Value\b(?<!ListValue|NullValue)/,
  "google/protobuf/timestamp.proto": /Timestamp/,
  "google/protobuf/duration.proto": /Duration/,
  "google/protobuf/struct.proto": /protobuf\.(?:Value|Struct|ListValue|NullValue)/,
  "google/protobuf/any.proto": /protobuf\.Any/,
  "google/protobuf/empty.proto": /protobuf\.Empty/,
  "google/protobuf/field_mask.proto": /FieldMask/,
  "google/protobuf/json_enumvalue_options.proto": /pb\.enumvalue/,
  "tagwire/options.proto": /tagwire\.replaced_by/,
});

/**
 * A file in the package `t`, with its imports. `text` may start with `proto2:` or an edition such as `2023:`, and
 * is the body of the message `M` unless it declares that itself.
 */
export function schema(text) {
  const [, syntax = "proto3", body] = /^(?:(proto2|20\d\d): )?(.*)$/s.exec(text);
  const imports = IMPORTS.filter(([, pattern]) => pattern.test(body)).map(([name]) => `import "${name}"; `);
  const head = `${syntax.startsWith("proto") ? "syntax" : "edition"} = "${syntax}"; package t; ${imports.join("")}`;
  return `${head}\n${/\bmessage M\b/.test(body) ? body : `message M { ${body} }`}\n`;
}

export function load(sources) {
  const { files } = compile(typeof sources === "string" ? { "m.proto": sources } : sources, {
    includeSourceInfo: true,
  });
  return new Registry().load(files, { codec: "interpreted" });
}

/** `old` may be a history. */
export function check(old, next, options?) {
  return checkCompatibility(
    [old].flat().map((each) => load(schema(each))),
    load(schema(next)),
    options,
  );
}

/** Backward then forward, for each encoding. */
export function cells({ verdicts }) {
  return Object.values(verdicts)
    .flatMap(({ backward, forward }) => [backward, forward])
    .join(" ");
}

export const codes = (entries) => [...new Set(entries.map(({ code }) => code))];

/** Holds a binary finding against protoc: the same bytes from its text, and a reader that fails just if it says so. */
export function confirmWithProtoc(folder, { direction, effect, witness }) {
  const [writer, reader] = direction === "backward" ? ["old", "new"] : ["new", "old"];
  const written = protoc(folder, [`--encode=${witness.type}`, `${writer}/m.proto`], witness.text);
  expect(written.stderr).not.toMatch(/Failed|missing required/);
  expect(toHex(written.bytes)).toBe(witness.data.replaceAll(" ", ""));
  const read = protoc(folder, [`--decode=${witness.readerType}`, `${reader}/m.proto`], written.bytes);
  expect(read.status !== 0 || read.stderr.includes("missing required")).toBe(effect === "rejected");
}
