import {
  EnumDescriptorProto,
  EnumOptions,
  EnumValueDescriptorProto,
  EnumValueOptions,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import type { Location } from "../source-info/location-table.js";
import { EnumPath, EnumValuePath, NAME } from "../source-info/paths.js";
import { parseListedOption, parseOptionList, parseOptionStatement } from "./option.js";
import type { Parser } from "./parser.js";
import { parseEnumReserved } from "./ranges.js";

export function parseEnum(parser: Parser, location: Location): EnumDescriptorProto {
  const proto = create(EnumDescriptorProto);
  parser.expect("enum");
  proto.name = parser.name(location, NAME, "an enum name");
  parser.block(location, () => {
    const { text } = parser.scanner;
    if (text === "reserved") parseEnumReserved(parser, location, proto);
    else if (text !== "option") proto.value.push(parseValue(parser, location, proto.value.length));
    else parseOptionStatement(parser, location, EnumPath.options, (proto.options ??= create(EnumOptions)));
  });
  return proto;
}

function parseValue(parser: Parser, parent: Location, index: number): EnumValueDescriptorProto {
  const { scanner } = parser;
  const location = parser.open(parent, EnumPath.value, index);
  const value = create(EnumValueDescriptorProto);
  value.name = parser.name(location, NAME, "the name of an enum value");
  if (!scanner.accept("=")) parser.expected('"=" and the number of the value');
  const { start } = scanner;
  value.number = parser.int32("an integer");
  parser.record(location, EnumValuePath.number, start);
  if (scanner.text === "[") {
    const options = (value.options = create(EnumValueOptions));
    parseOptionList(parser, location, EnumValuePath.options, (list) =>
      parseListedOption(parser, list, options),
    );
  }
  parser.terminate(";", location);
  parser.close(location);
  return value;
}
