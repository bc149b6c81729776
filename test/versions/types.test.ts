import { expect, test } from "vitest";
import { checkProgram } from "../support/typescript.js";
import { succeed, tagwire, workspace } from "../support/workspace.js";

const PROGRAM = `
import { defineVersions } from "tagwire/evolve";
import { V1, V2, V3 } from "./m_pb.js";

const history = defineVersions([
  { version: 1, type: V1 },
  { version: 2, type: V2, up: (old) => ({ f: BigInt(old.f.trim()) }), down: (next) => ({ f: String(next.f + 1n) }) },
  { version: 3, type: V3, up: (old) => ({ tags: [old.who] }), down: () => ({}), lossy: { down: ["tags"] } },
]);
history.decode(V1, history.encode(V2, { f: 42n })).f satisfies string;
history.convert(V1, V3, { f: "1" }).tags satisfies string[];

// @ts-expect-error: a changed field is left out
defineVersions([{ version: 1, type: V1 }, { version: 2, type: V2, up: () => ({}) }]);
// @ts-expect-error: the value has the wrong type
defineVersions([{ version: 1, type: V1 }, { version: 2, type: V2, down: (next) => ({ f: next.f }) }]);
// @ts-expect-error: the string is handed on as it is
defineVersions([{ version: 1, type: V1 }, { version: 2, type: V2, up: (old) => ({ f: old.f }) }]);
// @ts-expect-error: the input has no such field
defineVersions([{ version: 1, type: V2 }, { version: 2, type: V3, up: (old) => ({ tags: old.tags }) }]);
// @ts-expect-error: up cannot lose what its input lacks
defineVersions([{ version: 1, type: V2 }, { version: 2, type: V3, lossy: { up: ["tags"] } }]);
// @ts-expect-error: the message is of another version
history.encode(V1, { f: 1n });
`;

test("steps are typed by their neighbours", () => {
  const folder = workspace({
    "m.proto": `syntax = "proto3";
      message V1 { string f = 1; string who = 2; }
      message V2 { int64 f = 1; string who = 2; }
      message V3 { int64 f = 1; string who = 2; repeated string tags = 3; }`,
    "program.ts": PROGRAM,
  });
  succeed(tagwire(["generate", "-I.", "--out=.", "m.proto"], { cwd: folder }));
  expect(checkProgram(folder).errors).toEqual([]);
});
