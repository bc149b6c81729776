import { decodeSource } from "../../compiler/parse/decode-source.js";
import { descriptorOf } from "../../descriptor/descriptor-of.js";
import type { FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";
import { Empty } from "../../gen/google/protobuf/empty_pb.js";
import { hasField } from "../../message/access.js";
import { decode } from "../../message/decode.js";
import { encode } from "../../message/encode.js";
import { REQUIRED } from "../../message/field-type.js";
import { storedValue } from "../../message/input.js";
import type { MessageType } from "../../message/message-type.js";
import type { DynamicMessage } from "../../message/shape.js";
import { Registry } from "../../reflect/registry.js";
import { fromText } from "../../text/from-text.js";
import { toText } from "../../text/to-text.js";
import { joinPath } from "../../wire/error.js";
import { compareUtf8 } from "../../wire/utf8.js";
import { openInput, readAll } from "../data/input.js";
import { visitMessages } from "../data/visit-messages.js";
import { utf32Error } from "../text-file.js";
import type { Flags } from "./arguments.js";
import { VerbatimTypes, wholeEntry } from "./verbatim-types.js";

/** `--encode`, `--decode` and `--decode_raw`: standard input to standard output, as protoc does it. */
export async function transcode(flags: Flags, schema: () => FileDescriptorProto[]): Promise<void> {
  const typeName = flags.encode ?? flags.decode;
  const loaded = Registry.loadOwned(new Registry(), typeName ? schema() : []);
  const registry = new VerbatimTypes(loaded, !flags.encode);
  const type = registry.typeOf(descriptorOf(typeName ? loaded.messageType(typeName) : Empty));
  const input = await readAll(openInput(undefined));
  const options = { registry, allowPartial: true };
  const message = flags.encode ? fromText(type, sourceText(input), options) : decode(type, input, options);

  const missing: string[] = [];
  visitMessages(type, message, registry, (innerType, inner, path) => {
    for (const field of innerType.layout.fields) {
      if (field.flags & REQUIRED && !hasField(inner, field)) missing.push(joinPath(path, field.name));
    }
    if (descriptorOf(innerType).isMapEntry) delete inner.$unknown;
    if (!flags.encode || flags.deterministic_output) sortMaps(innerType, inner);
  });
  if (missing.length > 0)
    console.error(`warning:  Input message is missing required fields:  ${missing.join(", ")}`);

  // The types know their own extensions, and with no registry an Any is not expanded.
  const printing = { allowPartial: true, printUnknown: true };
  process.stdout.write(flags.encode ? encode(type, message, options) : toText(type, message, printing));
}

/** As in protoc, bytes that are not UTF-8 are kept, for the fields that can hold them. */
function sourceText(input: Uint8Array): string {
  const text = decodeSource(input);
  if (text === undefined) throw utf32Error();
  return text;
}

function sortMaps(type: MessageType, message: DynamicMessage): void {
  for (const { isMap, index } of descriptorOf(type).fields) {
    const field = type.layout.fields[index]!;
    if (!isMap || !field.isList) continue;
    const keyOf = (entry: DynamicMessage) =>
      (entry.key ?? wholeEntry(field.messageType!, entry).key) as string | number;
    (storedValue(message, field) as DynamicMessage[]).sort((a, b) => {
      const [x, y] = [keyOf(a), keyOf(b)];
      return typeof x === "string"
        ? compareUtf8(x, y as string)
        : Number(x > (y as number)) - Number(x < (y as number));
    });
  }
}
