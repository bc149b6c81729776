import { tooDeep } from "../wire/cursor.js";
import { ProtobufError } from "../wire/error.js";
import { TYPE_KEY } from "./any-type.js";
import { type JsonKind, type JsonSource, unexpected } from "./source.js";
import { SHORTEST_SHARED_SLICE } from "./unicode.js";

const code = (character: string) => character.charCodeAt(0);
const QUOTE = 34;
const BACKSLASH = 92;
const BYTE_ORDER_MARK = 0xfeff;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.+-])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Where the value starts in JSON text: after a byte-order mark, if there is one. */
export function textStart(text: string): number {
  return text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0;
}

/** JSON text, strictly as in RFC 8259. Unlike `JSON.parse` it shows repeated keys, every digit, and where it is. */
export class TextSource implements JsonSource {
  readonly #text: string;
  position: number;
  /** The start of the token that was looked at last, where an error is reported. */
  #token: number;
  /** Where skipped objects with a "@type" end, so that nested `Any` values are not searched once for each level. */
  #anyEnds: Map<number, number> | undefined;

  constructor(text: string, position: number) {
    this.#text = text;
    this.position = this.#token = position;
  }

  kind(): JsonKind {
    const first = this.#peek();
    if (first === QUOTE) return "string";
    if (first === code("{")) return "object";
    if (first === code("[")) return "array";
    if (first === code("-") || (first >= code("0") && first <= code("9"))) return "number";
    if (this.#isAt("true") || this.#isAt("false")) return "boolean";
    if (this.#isAt("null")) return "null";
    throw this.#expected("a value");
  }

  boolean(): boolean {
    const value = this.#isAt("true");
    this.position += value ? 4 : 5;
    return value;
  }

  number(): number | string {
    const text = this.#text;
    const start = this.position;
    let end = start;
    let value = 0;
    for (let digit: number; (digit = text.charCodeAt(end) - 48) >= 0 && digit <= 9; end++)
      value = value * 10 + digit;
    const next = text[end];
    const isShort = end - start === 1 || (end > start && end - start < 16 && text[start] !== "0");
    if (isShort && (next === "," || next === "]" || next === "}")) {
      this.position = end;
      return value;
    }
    NUMBER.lastIndex = start;
    if (!NUMBER.test(text)) throw new ProtobufError("invalid_json", "the number is malformed");
    this.position = NUMBER.lastIndex;
    return text.slice(start, this.position);
  }

  string(): string {
    return this.#string(SHORTEST_SHARED_SLICE);
  }

  elements(visit: () => void): void {
    this.position++;
    if (this.#take("]")) return;
    do visit();
    while (this.#take(","));
    if (!this.#take("]")) throw this.#expected('"," or "]"');
  }

  members(visit: (key: string) => void): void {
    const start = this.position++;
    if (!this.#take("}")) {
      do visit(this.#key());
      while (this.#take(","));
      if (!this.#take("}")) throw this.#expected('"," or "}"');
    }
    this.#token = start;
  }

  skip(depth: number): void {
    const kind = this.kind();
    if (kind === "null") this.position += 4;
    else if (kind !== "array" && kind !== "object") this[kind]();
    else if (depth < 1) throw tooDeep();
    else if (kind === "array") this.elements(() => this.skip(depth - 1));
    else this.#skipObject(depth);
  }

  typeUrl(depth: number): string | undefined {
    const start = this.position++;
    let typeUrl: string | undefined;
    if (!this.#take("}")) {
      do {
        // A level of messages takes up to two of JSON: a list or map, and the object in it.
        if (this.#key() !== TYPE_KEY) this.skip(2 * depth + 1);
        else if (this.kind() === "string") typeUrl = this.string();
        else throw unexpected(this, 'a string as "@type"');
      } while (typeUrl === undefined && this.#take(","));
      if (typeUrl === undefined && !this.#take("}")) throw this.#expected('"," or "}"');
    }
    this.position = start;
    return typeUrl;
  }

  /** Demands that only white space is left. */
  finish(): void {
    if (!Number.isNaN(this.#peek())) throw this.#expected("the end of the text");
  }

  /** The same failure, with the line and column at which reading stopped. */
  locate(error: unknown): unknown {
    if (!(error instanceof ProtobufError)) return error;
    let line = 1;
    let lineStart = textStart(this.#text);
    for (let end: number; (end = this.#text.indexOf("\n", lineStart)) >= 0 && end < this.#token; line++)
      lineStart = end + 1;
    return new ProtobufError(error.code, error.reason, {
      path: error.path,
      line,
      column: this.#token - lineStart + 1,
    });
  }

  #skipObject(depth: number): void {
    const start = this.position;
    const end = this.#anyEnds?.get(start);
    if (end !== undefined) {
      this.position = end;
      return;
    }
    let isAny = false;
    this.members((key) => {
      isAny ||= key === TYPE_KEY;
      this.skip(depth - 1);
    });
    if (isAny) (this.#anyEnds ??= new Map()).set(start, this.position);
  }

  #key(): string {
    if (this.#peek() !== QUOTE) throw this.#expected("a key in double quotes");
    const start = this.position;
    // An object copies the keys that it is given.
    const key = this.#string(Infinity);
    if (!this.#take(":")) throw this.#expected('":"');
    this.#token = start;
    return key;
  }

  #string(shortestCopied: number): string {
    const text = this.#text;
    const start = this.position;
    let isPlain = true;
    let at = start + 1;
    for (let unit: number; (unit = text.charCodeAt(at)) !== QUOTE; ) {
      if (unit === BACKSLASH) {
        ESCAPE.lastIndex = at;
        if (!ESCAPE.test(text)) throw this.#faultAt(at, "the escape sequence is malformed");
        at = ESCAPE.lastIndex;
        isPlain = false;
      } else if (unit >= 32) at++;
      else if (at < text.length) throw this.#faultAt(at, "a control character in a string must be escaped");
      else throw this.#faultAt(start, "the string has no closing quote");
    }
    this.position = at + 1;
    return isPlain && at - start <= shortestCopied
      ? text.slice(start + 1, at)
      : JSON.parse(text.slice(start, at + 1));
  }

  /** Moves to the next token, and gives its first character; NaN at the end. */
  #peek(): number {
    let at = this.position;
    let unit = this.#text.charCodeAt(at);
    while (unit === 32 || unit === 10 || unit === 13 || unit === 9) unit = this.#text.charCodeAt(++at);
    this.position = this.#token = at;
    return unit;
  }

  #take(punctuation: string): boolean {
    if (this.#peek() !== code(punctuation)) return false;
    this.position++;
    return true;
  }

  #isAt(word: string): boolean {
    return this.#text.startsWith(word, this.position);
  }

  #expected(what: string): ProtobufError {
    const found = /^(?:\w+|.)/su.exec(this.#text.slice(this.position, this.position + 20))?.[0];
    return this.#faultAt(
      this.position,
      `expected ${what}, got ${found ? JSON.stringify(found) : "the end of the text"}`,
    );
  }

  #faultAt(position: number, reason: string): ProtobufError {
    this.#token = position;
    return new ProtobufError("invalid_json", reason);
  }
}
