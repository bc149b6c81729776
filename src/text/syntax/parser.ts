import { isIdentifier, type Scanner, Token } from "./scanner.js";
import { type ByteString, shorten, unescapeString } from "./strings.js";

/** Receives a fault at an offset in the source, and throws. */
export type Fail = (code: string, message: string, offset: number) => never;

/** A field's name as written. */
export interface TextName {
  /** `[a.b]` is an `extension` and `[host/a.b]` an `any`; `name` has no brackets. */
  kind: "field" | "extension" | "any" | "number";
  name: string;
  offset: number;
}

/** One `name: value`, `name { ... }` or `name: [values]` of the text format, read with no schema. */
export interface TextField extends TextName {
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
  return new TextParser(scanner, maxDepth, fail).fields("", 0);
}

/** The grammar of the text format, in steps that a reader with a schema can take one at a time. */
export class TextParser {
  readonly scanner: Scanner;
  readonly fail: Fail;
  private readonly maxDepth: number;
  private readonly takesNumbers: boolean;

  /** `takesNumbers` lets a number stand for a field's name. */
  constructor(scanner: Scanner, maxDepth: number, fail: Fail, takesNumbers = false) {
    this.scanner = scanner;
    this.maxDepth = maxDepth;
    this.fail = fail;
    this.takesNumbers = takesNumbers;
    scanner.next();
  }

  expected(what: string): never {
    const { scanner } = this;
    return this.fail("unexpected_token", `expected ${what}, found ${scanner.describe()}`, scanner.start);
  }

  /** Reads the next field's name. At `close`, which is `""` for the end of the input, it stays there. */
  name(close: string): TextName | undefined {
    const { scanner } = this;
    const { start: offset, text, kind } = scanner;
    if (text === close) return undefined;
    if (text === "[") {
      const name = scanner.readBracketedName();
      if (!scanner.accept("]")) this.expected('"]"');
      if (!isBracketedName(name))
        this.fail("invalid_name", `[${shorten(name)}] is not an extension name or a type URL`, offset);
      return { kind: name.includes("/") ? "any" : "extension", name, offset };
    }
    if (kind !== Token.Identifier && !(kind === Token.Integer && this.takesNumbers))
      this.expected(close ? `a field name or "${close}"` : "a field name");
    scanner.next();
    return { kind: kind === Token.Integer ? "number" : "field", name: text, offset };
  }

  /** After the `[` of a list: calls `element` for each of its values. */
  list(element: () => void): void {
    if (this.scanner.accept("]")) return;
    do element();
    while (this.scanner.accept(","));
    if (!this.scanner.accept("]")) this.expected('"," or "]"');
  }

  /** Enters a message inside one at `depth`, and gives the symbol that closes it; `""` if none starts here. */
  open(depth: number): string {
    const { text, start } = this.scanner;
    if (text !== "{" && text !== "<") return "";
    if (depth >= this.maxDepth)
      this.fail("max_depth", `messages nest more than ${this.maxDepth} deep`, start);
    this.scanner.next();
    return text === "{" ? "}" : ">";
  }

  endField(): void {
    if (!this.scanner.accept(";")) this.scanner.accept(",");
  }

  /** Reads whole fields, and moves past `close`. */
  fields(close: string, depth: number): TextField[] {
    const fields: TextField[] = [];
    for (let name: TextName | undefined; (name = this.name(close)); this.endField())
      fields.push(this.field(name, depth));
    this.scanner.next();
    return fields;
  }

  /** Reads what follows a field's name. */
  field({ kind, name, offset }: TextName, depth: number): TextField {
    const hasColon = this.scanner.accept(":");
    const isList = this.scanner.accept("[");
    const values: TextValue[] = [];
    if (isList) this.list(() => values.push(this.value(hasColon, depth)));
    else values.push(this.value(hasColon, depth));
    return { kind, name, offset, hasColon, isList, values };
  }

  private value(hasColon: boolean, depth: number): TextValue {
    const offset = this.scanner.start;
    const close = this.open(depth);
    if (close) return { kind: "message", offset, fields: this.fields(close, depth + 1) };
    return hasColon ? (readScalar(this.scanner) ?? this.expected("a value")) : this.expected('":" or "{"');
  }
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

/** Whether `name`, which has only the characters of a URL, is an extension's name or a type URL. */
export function isBracketedName(name: string): boolean {
  const slash = name.lastIndexOf("/");
  if (name[0] === "/" || /%(?![\da-fA-F]{2})/.test(name)) return false;
  return name
    .slice(slash + 1)
    .split(".")
    .every(isIdentifier);
}
