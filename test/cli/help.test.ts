import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, succeed, tagwire } from "../support/workspace.js";

/** The help of a command and of every command under it, as the help itself lists them. */
function helpsFrom(words) {
  const help = succeed(tagwire([...words, "--help"])).stdout;
  const listed = /^Commands:\n(.*?)(?:\n\n|$(?!\n))/ms.exec(help)?.[1].match(/(?<=^ {2})[a-z][\w-]*/gm) ?? [];
  const below = listed.filter((name) => name !== "help").flatMap((name) => helpsFrom([...words, name]));
  return [{ command: ["tagwire", ...words].join(" "), help }, ...below];
}

const helps = helpsFrom([]);
const manual = readFileSync(join(ROOT, "docs/cli.md"), "utf8");

test("the commands are found", () => {
  expect(helps.map(({ command }) => command)).toEqual(
    expect.arrayContaining(["tagwire generate", "tagwire compile"]),
  );
});

test.each(helps)("$command --help shows an example, and the manual has the command", ({ command, help }) => {
  expect(help).toMatch(new RegExp(`^Examples?:\\n(?:.*\\n)*? .*\\b${command} `, "m"));
  expect(manual).toContain(command);
});
