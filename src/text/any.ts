import { ANY } from "../mask/packed.js";
import { BYTES, STRING } from "../message/field-type.js";
import type { MessageType } from "../message/message-type.js";
import { isBracketedName } from "./syntax/parser.js";
import { URL_CHARACTERS } from "./syntax/scanner.js";

const ONLY_URL_CHARACTERS = /*@__PURE__*/ new RegExp(`^${URL_CHARACTERS.source}+$`);

/** True for `google.protobuf.Any`, unless a changed copy only shares the name. */
export function isAny({ typeName, layout }: MessageType): boolean {
  if (typeName !== ANY || layout.fields.length !== 2) return false;
  const holds = (property: string, type: number) => {
    const field = layout.byProperty.get(property);
    return field?.type === type && !field.isList && !field.entry && field.oneof === undefined;
  };
  return holds("typeUrl", STRING) && holds("value", BYTES);
}

export const typeNameOf = (typeUrl: string): string => typeUrl.slice(typeUrl.lastIndexOf("/") + 1);

/** Whether the URL reads back as itself between brackets. Any other is data, and must stay in quotes. */
export function fitsInBrackets(typeUrl: string): boolean {
  return typeUrl.includes("/") && ONLY_URL_CHARACTERS.test(typeUrl) && isBracketedName(typeUrl);
}
