import { PRESENCE } from "../message/field-type.js";
import { type EmitContext, indent, member, zeroLiteral } from "./code.js";
import { emitRead } from "./emit-read.js";
import { emitWrite } from "./emit-write.js";

/** The source of a type's `Blank`, `read` and `write`, as three comma-ended arguments. Generated and compiled code share it. */
export function emitCodec(context: EmitContext): string[] {
  return [emitBlank(context), emitRead(context), emitWrite(context)].flatMap((lines) => [
    ...lines.slice(0, -1),
    `${lines.at(-1)},`,
  ]);
}

function emitBlank({ type }: EmitContext): string[] {
  const assignments = type.layout.fields.map((field) => {
    const startsUnset = field.flags & PRESENCE || field.isList || field.entry;
    return `${member("this", field.oneof ?? field.property)} = ${startsUnset ? "undefined" : zeroLiteral(field)};`;
  });
  return ["function () {", ...indent([...new Set(assignments)]), "}"];
}
