import { isIdentifier, type Scanner, Token } from "./scanner.js";
import { type ByteString, unescapeString } from "./strings.js";

/** Receives a fault at an offset in the source, and throws. */
export type Fail = (code: string, message: string, offset: number) => never;

/** One `name: value`, `name { ... }` or `name: [values]` of the text format, read with no schema. */
export interface TextField {
  /** `[a.b]` is an `extension` and `[host/a.b]` an `any`; `name` has no brackets. */
  kind: "field" | "extension" | "any";
  name: string;
  offset: number;
  hasColon: boolean;
  isList: boolean;
  values: TextValue[];
}

export type TextValue = TextScalar | { kind: "message"; offset: number; fields: TextField[] };

export type TextScalar =
  /** `text` is the token, without its minus sign. */
  | { kind: "identifier" | "integer" | "float"; offset: number; text: string; negative: boolean }
  /** Adjacent literals, joined and unescaped. */
  | { kind: "string"; offset: number; bytes: ByteString };

/** Reads fields from a new scanner up to the end of its input. Messages may nest `maxDepth` deep. */
export function parseTextFields(scanner: Scanner, maxDepth: number, fail: Fail): TextField[] {
  const expected = (what: string): never =>
    fail("unexpected_token", `expected ${what}, found ${scanner.describe()}`, scanner.start);

  function fields(close: string, depth: number): TextField[] {
    const list: TextField[] = [];
    while (!scanner.accept(close)) {
      list.push(field(close, depth));
      if (!scanner.accept(";")) scanner.accept(",");
    }
    return list;
  }

  function field(close: string, depth: number): TextField {
    const offset = scanner.start;
    let kind: TextField["kind"] = "field";
    let name = scanner.text;
    if (name === "[") {
      name = scanner.readBracketedName();
      kind = name.includes("/") ? "any" : "extension";
      if (!scanner.accept("]")) expected('"]"');
      if (!isBracketedName(name))
        fail("invalid_name", `[${name}] is not an extension name or a type URL`, offset);
    } else if (scanner.kind === Token.Identifier) {
      scanner.next();
    } else {
      expected(close ? `a field name or "${close}"` : "a field name");
    }
    const hasColon = scanner.accept(":");
    const isList = scanner.accept("[");
    const values: TextValue[] = [];
    if (!isList) values.push(value(hasColon, depth));
    else if (!scanner.accept("]")) {
      do values.push(value(hasColon, depth));
      while (scanner.accept(","));
      if (!scanner.accept("]")) expected('"," or "]"');
    }
    return { kind, name, offset, hasColon, isList, values };
  }

  function value(hasColon: boolean, depth: number): TextValue {
    const offset = scanner.start;
    const close = scanner.accept("{") ? "}" : scanner.accept("<") ? ">" : "";
    if (!close) return hasColon ? (readScalar(scanner) ?? expected("a value")) : expected('":" or "{"');
    if (depth >= maxDepth) fail("max_depth", `messages nest more than ${maxDepth} deep`, offset);
    return { kind: "message", offset, fields: fields(close, depth + 1) };
  }

  scanner.next();
  return fields("", 0);
}

/** Reads a name, a number (either may follow a minus sign) or adjacent strings; `undefined` if there is none. */
export function readScalar(scanner: Scanner): TextScalar | undefined {
  const offset = scanner.start;
  if (scanner.kind === Token.String) return { kind: "string", offset, bytes: readStrings(scanner) };
  const negative = scanner.accept("-");
  const { kind: token, text } = scanner;
  if (token !== Token.Identifier && token !== Token.Integer && token !== Token.Float) return undefined;
  scanner.next();
  const kind = token === Token.Identifier ? "identifier" : token === Token.Integer ? "integer" : "float";
  return { kind, offset, text, negative };
}

/** Reads adjacent string literals as one value. */
export function readStrings(scanner: Scanner): ByteString {
  let bytes = "";
  for (; scanner.kind === Token.String; scanner.next()) bytes += unescapeString(scanner.text);
  return bytes;
}

function isBracketedName(name: string): boolean {
  const slash = name.lastIndexOf("/");
  if (name[0] === "/" || /%(?![\da-fA-F]{2})/.test(name)) return false;
  return name
    .slice(slash + 1)
    .split(".")
    .every(isIdentifier);
}
