import { descriptorOf } from "../descriptor/descriptor-of.js";
import { protoOf } from "../descriptor/node.js";
import type { FileDescriptor, MessageDescriptor } from "../descriptor/types.js";
import { FileDescriptorProto } from "../gen/google/protobuf/descriptor_pb.js";
import { encode } from "../message/encode.js";
import { findField, resolverFor } from "../reflect/file-resolver.js";
import { bytesToByteString } from "../text/syntax/strings.js";
import { ProtobufError } from "../wire/error.js";
import { decodeRawFields, encodeRawFields, type RawField } from "../wire/raw-fields.js";
import { DEFAULT_MAX_DEPTH, WireType } from "../wire/wire-type.js";

/**
 * The bytes of a file's descriptor for generated code, the same whichever compiler made it. Compilers write custom
 * options in different orders, so fields are sorted by number and map entries by key. It has no source info.
 */
export function embeddedDescriptor(file: FileDescriptor): Uint8Array {
  const resolver = resolverFor(file);

  function sortedBytes(bytes: Uint8Array, type: MessageDescriptor, depth: number): Uint8Array {
    try {
      return encodeRawFields(sortedFields(decodeRawFields(bytes), type, depth));
    } catch (error) {
      // The value of a custom option is not checked until it is read.
      if (error instanceof ProtobufError) return bytes;
      throw error;
    }
  }

  function sortedFields(fields: RawField[], type: MessageDescriptor, depth: number): RawField[] {
    const keyed = fields.map((raw): { raw: RawField; key: string } => {
      const field = depth > 0 ? findField(type, raw.number, resolver) : undefined;
      if (field?.message && raw.wireType === WireType.StartGroup)
        return { raw: { ...raw, value: sortedFields(raw.value, field.message, depth - 1) }, key: "" };
      if (!field?.message || raw.wireType !== WireType.LengthDelimited) return { raw, key: "" };
      const value = sortedBytes(raw.value, field.message, depth - 1);
      return { raw: { ...raw, value }, key: field.isMap ? entryKey(value) : "" };
    });
    keyed.sort((a, b) => a.raw.number - b.raw.number || (a.key < b.key ? -1 : Number(a.key > b.key)));
    return keyed.map(({ raw }) => raw);
  }

  const proto = { ...protoOf(file), sourceCodeInfo: undefined };
  const bytes = encode(FileDescriptorProto, proto, { allowPartial: true });
  return sortedBytes(bytes, descriptorOf(FileDescriptorProto), DEFAULT_MAX_DEPTH);
}

function entryKey(entry: Uint8Array): string {
  const key = decodeRawFields(entry).find(({ number }) => number === 1)?.value ?? "";
  return key instanceof Uint8Array ? bytesToByteString(key) : `${key}`;
}
