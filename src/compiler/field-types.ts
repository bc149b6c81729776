import { FieldDescriptorProto_Type as Type } from "../gen/google/protobuf/descriptor_pb.js";

/** The keywords that name a field type. */
export const TYPE_KEYWORDS: ReadonlyMap<string, Type> = new Map(
  Object.entries(Type)
    .filter(([, type]) => type !== Type.TYPE_MESSAGE && type !== Type.TYPE_ENUM)
    .map(([name, type]) => [name.slice("TYPE_".length).toLowerCase(), type]),
);

export function keywordOf(type: Type): string | undefined {
  for (const [keyword, candidate] of TYPE_KEYWORDS) if (candidate === type) return keyword;
  return undefined;
}

export type IntegerRange = readonly [min: bigint, max: bigint];

export const INT32: IntegerRange = [-(2n ** 31n), 2n ** 31n - 1n];
export const INT64: IntegerRange = [-(2n ** 63n), 2n ** 63n - 1n];
const UINT32: IntegerRange = [0n, 2n ** 32n - 1n];
const UINT64: IntegerRange = [0n, 2n ** 64n - 1n];

export const INTEGER_RANGES: ReadonlyMap<Type | undefined, IntegerRange> = new Map([
  [Type.TYPE_INT32, INT32],
  [Type.TYPE_SINT32, INT32],
  [Type.TYPE_SFIXED32, INT32],
  [Type.TYPE_INT64, INT64],
  [Type.TYPE_SINT64, INT64],
  [Type.TYPE_SFIXED64, INT64],
  [Type.TYPE_UINT32, UINT32],
  [Type.TYPE_FIXED32, UINT32],
  [Type.TYPE_UINT64, UINT64],
  [Type.TYPE_FIXED64, UINT64],
]);

export const isMessageType = (type: Type | undefined): boolean =>
  type === Type.TYPE_MESSAGE || type === Type.TYPE_GROUP;

export const isFloatType = (type: Type | undefined): boolean =>
  type === Type.TYPE_FLOAT || type === Type.TYPE_DOUBLE;

export const isPackableType = (type: Type | undefined): boolean =>
  !isMessageType(type) && type !== Type.TYPE_STRING && type !== Type.TYPE_BYTES;
