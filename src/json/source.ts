import { kindOf } from "../wire/bytes.js";
import { invalidType } from "../wire/scalar-check.js";
import { TYPE_KEY } from "./any-type.js";

export type JsonKind = "null" | "boolean" | "number" | "string" | "array" | "object";

/** JSON input, read in order. Each method but `kind` and `typeUrl` consumes the next value, which must be of its kind. */
export interface JsonSource {
  kind(): JsonKind;
  boolean(): boolean;
  /** A number, or its text where a number might lose digits. */
  number(): number | string;
  string(): string;
  /** Calls `visit` for each element, which it must consume. */
  elements(visit: () => void): void;
  /** Calls `visit` for each member, whose value it must consume. */
  members(visit: (key: string) => void): void;
  /** Passes over a value of any kind, with at most `depth` levels of arrays and objects. */
  skip(depth: number): void;
  /** Looks ahead for the `"@type"` of the object that comes next, and leaves the object unread. */
  typeUrl(depth: number): string | undefined;
}

/** A value that is already parsed. A member that is `undefined` counts as absent. */
export class ValueSource implements JsonSource {
  #next: unknown;

  constructor(json: unknown) {
    this.#next = json;
  }

  kind(): JsonKind {
    const value = this.#next;
    const type = typeof value;
    if (type === "string" || type === "number" || type === "boolean") return type;
    if (type === "bigint") return "number";
    if (value === null) return "null";
    if (Array.isArray(value)) return "array";
    if (kindOf(value) === "Object") return "object";
    throw invalidType("a JSON value", value);
  }

  boolean(): boolean {
    return this.#next as boolean;
  }

  number(): number | string {
    return typeof this.#next === "bigint" ? `${this.#next}` : (this.#next as number);
  }

  string(): string {
    return this.#next as string;
  }

  elements(visit: () => void): void {
    for (this.#next of this.#next as unknown[]) visit();
  }

  members(visit: (key: string) => void): void {
    const object = this.#next as Record<string, unknown>;
    for (const key of Object.keys(object)) {
      this.#next = object[key];
      if (this.#next !== undefined) visit(key);
    }
  }

  skip(): void {}

  typeUrl(): string | undefined {
    const object = this.#next as Record<string, unknown>;
    const typeUrl = Object.hasOwn(object, TYPE_KEY) ? object[TYPE_KEY] : undefined;
    if (typeUrl === undefined || typeof typeUrl === "string") return typeUrl;
    throw invalidType('a string as "@type"', typeUrl);
  }
}

/** The error for a next value that is not what its field takes. */
export function unexpected(source: JsonSource, expected: string): Error {
  const kind = source.kind();
  if (kind === "string" || kind === "boolean") return invalidType(expected, source[kind]());
  if (kind === "number") return invalidType(expected, Number(source.number()));
  return invalidType(expected, kind === "null" ? null : kind === "array" ? [] : {});
}
