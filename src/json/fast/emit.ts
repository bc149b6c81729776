import * as Type from "../../message/field-type.js";
import type { MessageType } from "../../message/message-type.js";

/** What emitted code can refer to. Text from a schema enters it only through `quote` and `member`, or as numbers. */
export interface EmitContext {
  readonly type: MessageType;
  /** A name for any value. */
  constant(value: unknown): string;
  /** An expression for the function that does the same job for another type. */
  functionOf(type: MessageType): string;
}

/** How the helpers for these types end their names: `putString`, `takeString`. */
export const SCALAR_NAMES: ReadonlyMap<number, string> = new Map([
  [Type.STRING, "String"],
  [Type.BYTES, "Bytes"],
  [Type.BOOL, "Bool"],
  [Type.FLOAT, "Float"],
  [Type.DOUBLE, "Double"],
]);

export function isInt32(type: number): boolean {
  return (
    type === Type.INT32 ||
    type === Type.UINT32 ||
    type === Type.SINT32 ||
    type === Type.FIXED32 ||
    type === Type.SFIXED32
  );
}
