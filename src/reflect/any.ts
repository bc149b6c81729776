import { BYTES, STRING } from "../message/field-type.js";
import type { MessageType } from "../message/message-type.js";

/** True for `google.protobuf.Any`, unless a changed copy only shares the name. */
export function isAny({ typeName, layout }: MessageType): boolean {
  if (typeName !== "google.protobuf.Any" || layout.fields.length !== 2) return false;
  const holds = (property: string, type: number) => {
    const field = layout.byProperty.get(property);
    return field?.type === type && !field.isList && !field.entry && field.oneof === undefined;
  };
  return holds("typeUrl", STRING) && holds("value", BYTES);
}

export const typeNameOf = (typeUrl: string): string => typeUrl.slice(typeUrl.lastIndexOf("/") + 1);
