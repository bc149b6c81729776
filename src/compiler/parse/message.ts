import {
  DescriptorProto,
  Edition,
  type EnumDescriptorProto,
  FieldDescriptorProto,
  MessageOptions,
  OneofDescriptorProto,
  OneofOptions,
  SymbolVisibility,
  FieldDescriptorProto_Type as Type,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import { error } from "../diagnostics/log.js";
import { MAX_MESSAGE_NESTING } from "../limits.js";
import { type Location, NONE } from "../source-info/location-table.js";
import { FieldPath, MessagePath, NAME, OneofPath } from "../source-info/paths.js";
import { parseEnum } from "./enum.js";
import { parseFieldHead } from "./field.js";
import { parseOptionStatement } from "./option.js";
import type { Parser } from "./parser.js";
import { closeOpenRanges, parseExtensionRanges, parseMessageReserved } from "./ranges.js";
import { parseMessageName } from "./type.js";

/** A file or a message, as the place where types and extensions are declared. */
export interface TypeContainer {
  location: Location;
  paths: { message: number; enum: number; extension: number };
  messages: DescriptorProto[];
  enums: EnumDescriptorProto[];
  extensions: FieldDescriptorProto[];
}

/** Reads a message or an enum, if one starts here. */
export function acceptTypeDeclaration(parser: Parser, container: TypeContainer): boolean {
  const { scanner } = parser;
  const { location, paths, messages, enums } = container;
  let visibility: SymbolVisibility | undefined;
  if (parser.edition >= Edition.EDITION_2024) {
    if (scanner.accept("export")) visibility = SymbolVisibility.VISIBILITY_EXPORT;
    else if (scanner.accept("local")) visibility = SymbolVisibility.VISIBILITY_LOCAL;
  }
  if (scanner.text === "message") {
    const message = create(DescriptorProto);
    const messageLocation = parser.open(location, paths.message, messages.length);
    scanner.next();
    message.name = parser.name(messageLocation, NAME, "a message name");
    message.visibility = visibility;
    parseMessageBody(parser, messageLocation, message);
    messages.push(message);
  } else if (scanner.text === "enum") {
    const proto = parseEnum(parser, parser.open(location, paths.enum, enums.length));
    proto.visibility = visibility;
    enums.push(proto);
  } else if (visibility !== undefined) parser.expected('"message" or "enum" after "export" or "local"');
  else return false;
  return true;
}

export function parseExtend(parser: Parser, container: TypeContainer): void {
  const { scanner } = parser;
  const block = parser.open(container.location, container.paths.extension);
  parser.expect("extend");
  const { start } = scanner;
  const extendee = parseMessageName(parser);
  const end = scanner.previousEnd;
  const statement = () => {
    const location = parser.open(block, container.extensions.length);
    parser.locations.add(location, FieldPath.extendee, NONE, start, end);
    const field = create(FieldDescriptorProto);
    field.extendee = extendee;
    container.extensions.push(parseField(parser, location, field, container));
  };
  parser.block(block, statement, false);
}

function parseMessageBody(parser: Parser, location: Location, message: DescriptorProto): void {
  if (++parser.depth > MAX_MESSAGE_NESTING) {
    parser.fail("limit_exceeded", `messages nest more than ${MAX_MESSAGE_NESTING} deep`);
  }
  const container: TypeContainer = {
    location,
    paths: MessagePath,
    messages: message.nestedType,
    enums: message.enumType,
    extensions: message.extension,
  };
  parser.block(location, () => {
    if (acceptTypeDeclaration(parser, container)) return;
    const { text } = parser.scanner;
    if (text === "oneof") parseOneof(parser, message, container);
    else if (text === "reserved") parseMessageReserved(parser, location, message);
    else if (text === "extensions") parseExtensionRanges(parser, location, message);
    else if (text === "extend") parseExtend(parser, container);
    else if (text !== "option") parseMember(parser, message, container, undefined);
    else
      parseOptionStatement(
        parser,
        location,
        MessagePath.options,
        (message.options ??= create(MessageOptions)),
      );
  });
  parser.depth--;
  closeOpenRanges(message);
  addSyntheticOneofs(message);
}

function parseOneof(parser: Parser, message: DescriptorProto, container: TypeContainer): void {
  const index = message.oneofDecl.length;
  const location = parser.open(container.location, MessagePath.oneof, index);
  const oneof = create(OneofDescriptorProto);
  parser.expect("oneof");
  oneof.name = parser.name(location, NAME, "a oneof name");
  message.oneofDecl.push(oneof);
  const statement = () => {
    if (parser.scanner.text !== "option") parseMember(parser, message, container, index);
    else parseOptionStatement(parser, location, OneofPath.options, (oneof.options ??= create(OneofOptions)));
  };
  parser.block(location, statement, false);
}

function parseMember(
  parser: Parser,
  message: DescriptorProto,
  container: TypeContainer,
  oneofIndex: number | undefined,
): void {
  const location = parser.open(container.location, MessagePath.field, message.field.length);
  const field = create(FieldDescriptorProto);
  field.oneofIndex = oneofIndex;
  message.field.push(parseField(parser, location, field, container));
}

/** A map or a group also adds a message to `container`. */
function parseField(
  parser: Parser,
  location: Location,
  field: FieldDescriptorProto,
  container: TypeContainer,
): FieldDescriptorProto {
  const mapEntry = parseFieldHead(parser, location, field);
  if (field.type === Type.TYPE_GROUP) parseGroup(parser, location, field, container);
  else parser.terminate(";", location);
  parser.close(location);
  if (mapEntry) container.messages.push(mapEntry);
  return field;
}

/** A group is a field and a message at once, so their locations overlap. */
function parseGroup(
  parser: Parser,
  location: Location,
  field: FieldDescriptorProto,
  container: TypeContainer,
): void {
  const { locations } = parser;
  const name = locations.lastChild(location, NAME);
  const [nameStart, nameEnd] = [locations.start(name), locations.end(name)];
  const group = create(DescriptorProto, { name: field.name });
  const { messages, paths } = container;
  const groupLocation = parser.record(
    container.location,
    paths.message,
    locations.start(location),
    messages.length,
  );
  locations.add(groupLocation, NAME, NONE, nameStart, nameEnd);
  locations.add(location, FieldPath.typeName, NONE, nameStart, nameEnd);
  if (!/^[A-Z]/.test(field.name!)) {
    error(
      parser.log.place(nameStart, nameEnd),
      "invalid_name",
      "the name of a group starts with a capital letter",
    );
  }
  field.typeName = field.name;
  field.name = field.name!.toLowerCase();
  parseMessageBody(parser, groupLocation, group);
  messages.push(group);
}

/** Gives each proto3 `optional` field a oneof of its own, after the real ones. */
export function addSyntheticOneofs({ field: fields, oneofDecl: oneofs }: DescriptorProto): void {
  let taken: Set<string | undefined> | undefined;
  for (const field of fields) {
    if (!field.proto3Optional) continue;
    taken ??= new Set([...fields, ...oneofs].map(({ name }) => name));
    let name = field.name!.startsWith("_") ? field.name! : `_${field.name}`;
    while (taken.has(name)) name = `X${name}`;
    taken.add(name);
    field.oneofIndex = oneofs.push(create(OneofDescriptorProto, { name })) - 1;
  }
}
