import { expect, test } from "vitest";
import { typeErrors } from "../support/typescript.js";
import { succeed, tagwire, workspace } from "../support/workspace.js";
import { SCHEMAS } from "./schemas.js";

const PROGRAM = `
import { clear, create, decode, encode, get, getExtension, has, merge, set, setExtension } from "tagwire";
import type { MessageInit, MessageOf, MessageType } from "tagwire";
import type { Registry } from "tagwire/reflect";
import { Color, Forms, Implicit, Maps, Node } from "./three_pb.js";
import { detail, Host, Legacy, level } from "./two_pb.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <Expected>() => <Actual>(_: Actual, ..._same: Same<Expected, Actual> extends true ? [] : [never]) => {};

const node = decode(Node, new ArrayBuffer(0));
is<Node>()(node satisfies MessageOf<typeof Node>);
is<Uint8Array<ArrayBuffer>>()(encode(Node, node));
is<number | undefined>()(node.count);
is<string>()(create(Forms).text);
is<string>()(get(Node, node, "text"));
is<Node>()(get(Node, {}, "child"));
is<number>()(getExtension(Host, {}, level));
if (node.pick?.case === "nested") is<Node>()(node.pick.value);

const init: MessageInit<Node> = { child: { children: [{ id: null }] }, pick: { case: "nested", value: {} }, color: 9 };
merge(Node, node, init);
encode(Implicit, { fInt64: 1, fUint64: "2", fSint64: 3n, fString: undefined });
encode(Maps, { byFlag: { true: { color: Color.RED } } } as const);
set(Node, node, "nested", { id: 1 });
set(Node, node, "count", null);
clear(Node, node, "pick");
setExtension(Host, create(Host), detail, { amount: 1 });

export const relay = <T>(type: MessageType<T>, message: T): T => decode(type, encode(type, message));
export const anyType: MessageType[] = [Node, Maps];
export const loaded = (registry: Registry) => encode(registry.messageType("a.B"), { any: { thing: 1 } });

// @ts-expect-error: a misspelt field
encode(Node, { nmae: "a" });
// @ts-expect-error: a wrong type, at depth
encode(Node, { children: [{ id: "1" }] });
// @ts-expect-error: the value of another member
encode(Node, { pick: { case: "text", value: 1 } });
// @ts-expect-error: not in the closed enum
encode(Legacy, { size: 3 });
// @ts-expect-error: no such property
has(Node, node, "other");
// @ts-expect-error: a wrong type
set(Node, node, "text", 1);
// @ts-expect-error: a wrong type
setExtension(Host, create(Host), level, "1");
`;

test("the core functions take lenient input, give exact output, and refuse mistakes", () => {
  const folder = workspace({ ...SCHEMAS, "main.ts": PROGRAM });
  succeed(tagwire(["generate", "--out=.", ...Object.keys(SCHEMAS)], { cwd: folder }));
  expect(typeErrors(folder)).toBe("");
});
