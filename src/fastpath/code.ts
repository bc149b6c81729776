import { AS_NUMBER, AS_STRING, BOOL, BYTES, is64Bit, STRING, wireTypeOf } from "../message/field-type.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";

/*
 * Pieces of emitted code. Text from a schema enters it only through `quote` and `member`.
 *
 * Emitted functions use `$` for the runtime and single lower-case letters for their locals:
 *   r, w  read and write state      p  position     e  end       d  depth
 *   m  message       g  end tag     s  tag start   t  tag          v, h  value, and its upper half
 *   a, i  list and index            o  oneof or map                k, x, z  an entry's key, value and end
 */

export interface EmitContext {
  /** The type whose code is being emitted. */
  type: MessageType;
  /** An expression for a message type, valid inside the emitted functions. */
  refer(type: MessageType): string;
  /** True for TypeScript. */
  isTyped: boolean;
}

export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16)}`,
  );
}

export function isPlainName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

export function member(object: string, property: string): string {
  return isPlainName(property) ? `${object}.${property}` : `${object}[${quote(property)}]`;
}

/** Text that only TypeScript takes. */
export function typed({ isTyped }: EmitContext, text: string): string {
  return isTyped ? text : "";
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** The tag of one unpacked value, unsigned. */
export function tagOf(field: Field, wireType: number = wireTypeOf(field.type)): number {
  return field.number * 8 + wireType;
}

export function zeroLiteral({ type, flags }: Field): string {
  if (is64Bit(type)) return flags & AS_STRING ? '"0"' : flags & AS_NUMBER ? "0" : "0n";
  return type === STRING ? '""' : type === BOOL ? "false" : type === BYTES ? "$.EMPTY_BYTES" : "0";
}

const MOST_INLINE_RANGES = 6;

/** A condition that holds if the closed enum of `field` has the number `value`. */
export function isEnumValue(context: EmitContext, field: Field, value: string): string {
  const ranges: [number, number][] = [];
  for (const number of [...field.closedValues!].sort((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else ranges.push([number, number]);
  }
  if (ranges.length > MOST_INLINE_RANGES) {
    return `$.isEnumValue(${context.refer(context.type)}, ${field.number}, ${value})`;
  }
  return ranges
    .map(([first, last]) =>
      first === last ? `${value} === ${first}` : `${value} >= ${first} && ${value} <= ${last}`,
    )
    .join(" || ");
}
