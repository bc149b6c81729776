import { transformSync } from "esbuild";

// How a page's fenced blocks are read:
//   ```ts            a complete program, type-checked and run in a folder that holds the page's schemas
//   ```ts no-run     only type-checked
//   ```ts fragment   neither
//   ```proto         if its first line is `// name.proto`, saved as name.proto and proto/name.proto, and generated
//                    to ./gen/name_pb.js
//   expr; // => value   asserted by deep equality, in which an `undefined` property equals a missing one

/** The `schemas` of a page by file name, and its `samples`, padded so that their lines are the page's. */
export function readPage(markdown) {
  const page = { schemas: {}, samples: [] };
  const text = markdown.replaceAll("\r\n", "\n");
  for (const match of text.matchAll(/^( *)(`{3,})(.*)\n([\s\S]*?)^\1\2$/gm)) {
    const [, indent, , info, body] = match;
    const [language, mode = "run"] = info.trim().split(/\s+/);
    const line = text.slice(0, match.index).split("\n").length;
    const code = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const name = /^proto(?:buf)?$/.test(language) && /^\/\/ (\S+\.proto)\n/.exec(code)?.[1];
    if (name && Object.hasOwn(page.schemas, name)) throw new Error(`line ${line}: a second ${name}`);
    if (name) page.schemas[name] = code;
    if (!/^(?:ts|typescript)$/.test(language) || mode === "fragment") continue;
    if (mode !== "run" && mode !== "no-run") throw new Error(`line ${line}: unknown mode "${mode}"`);
    page.samples.push({ line, runs: mode === "run", code: `${"\n".repeat(line)}${code}export {};\n` });
  }
  return page;
}

/** A sample as JavaScript that calls `claim(line, actual, expected)` for each `// =>`, and the `lines` of those. */
export function withClaims(code) {
  const source = code.split("\n");
  const lines = [];
  for (let at = 0; at < source.length; at++) {
    const [, before, expected] = /^(.*?)\s*\/\/ => (.*)$/.exec(source[at]) ?? [];
    if (expected === undefined) continue;
    source[at] = before;
    // A long value may stand on the line after its expression, and an expression may span lines.
    const last = before === "" ? at - 1 : at;
    const statement = (first) => source.slice(first, last + 1).join("\n");
    let first = last;
    while (first >= 0 && !isExpressionStatement(statement(first))) first--;
    if (first < 0) throw new Error(`line ${at + 1}: "// =>" must follow an expression and its semicolon`);
    source[last] = source[last].replace(/;$/, `), (${expected}\n));`);
    source[first] = `globalThis.claim(${at + 1}, (${source[first]}`;
    lines.push(at + 1);
  }
  return { program: toJavaScript(source.join("\n")), lines };
}

function isExpressionStatement(text) {
  try {
    return text.endsWith(";") && Boolean(toJavaScript(`use(${text.slice(0, -1)});`));
  } catch {
    return false;
  }
}

export function toJavaScript(code) {
  return transformSync(code, { loader: "ts", target: "es2022" }).code;
}
