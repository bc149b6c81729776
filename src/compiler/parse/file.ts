import { Edition, FileDescriptorProto, FileOptions } from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import { Token } from "../../text/syntax/scanner.js";
import { error, type FileLog, warning } from "../diagnostics/log.js";
import { quote } from "../names.js";
import { LineIndex } from "../source-info/line-index.js";
import { type LocationTable, NONE, ROOT } from "../source-info/location-table.js";
import { FilePath } from "../source-info/paths.js";
import { acceptTypeDeclaration, parseExtend, type TypeContainer } from "./message.js";
import { parseOptionStatement } from "./option.js";
import { Parser } from "./parser.js";
import { parseService } from "./service.js";

export interface ParsedFile {
  /** Type names are as written, and options are uninterpreted. */
  proto: FileDescriptorProto;
  locations: LocationTable;
  /** Whether a syntax error cost a field, an enum value or a method. */
  lacksMembers: boolean;
}

const EDITIONS = new Map<string, Edition>([
  ["2023", Edition.EDITION_2023],
  ["2024", Edition.EDITION_2024],
  ["2026", Edition.EDITION_2026],
  ["UNSTABLE", Edition.EDITION_UNSTABLE],
]);
const SYNTAXES = new Map<string, Edition>([
  ["proto2", Edition.EDITION_PROTO2],
  ["proto3", Edition.EDITION_PROTO3],
]);
const STATEMENTS = [
  "message",
  "enum",
  "service",
  "extend",
  "import",
  "package",
  "option",
  "syntax",
  "edition",
];

/** Reports every syntax error. Gives `undefined` if they leave too little of the file to check it further. */
export function parseFile(text: string, log: FileLog): ParsedFile | undefined {
  log.lines = new LineIndex(text);
  const parser = new Parser(text, log);
  const { scanner, locations } = parser;
  const proto = create(FileDescriptorProto, { name: log.name });
  const container: TypeContainer = {
    location: ROOT,
    paths: FilePath,
    messages: proto.messageType,
    enums: proto.enumType,
    extensions: proto.extension,
  };
  parser.open(NONE, NONE);

  const hasSyntax = scanner.text === "syntax" || scanner.text === "edition";
  if (hasSyntax && !parser.recover(() => parseSyntax(parser, proto))) return undefined;
  while (scanner.kind !== Token.End) {
    if (parser.acceptEmptyStatement() || parser.recover(() => parseStatement(parser, proto, container)))
      continue;
    parser.loss = "structure";
    scanner.accept("}");
  }
  locations.setEnd(ROOT, scanner.previousEnd > 1 || text[0] !== "\ufeff" ? scanner.previousEnd : 0);

  if (!log.hasErrors && text.includes("\0")) {
    error(log.place(text.indexOf("\0")), "invalid_character", "a comment cannot hold the character U+0000");
  }
  const comment = text.includes("\n") ? -1 : text.indexOf("//", scanner.previousEnd);
  if (comment >= 0 && text.slice(comment).trimEnd().includes("\r")) {
    const message =
      "this comment takes the rest of the file, since a lone CR ends no line; save it with LF or CRLF";
    warning(log.place(comment), "line_breaks", message);
  }
  if (parser.loss === "structure") return undefined;
  return { proto, locations, lacksMembers: parser.loss === "members" };
}

function parseSyntax(parser: Parser, proto: FileDescriptorProto): void {
  const location = parser.open(ROOT, FilePath.syntax);
  const keyword = parser.identifier("a keyword");
  const known = keyword === "edition" ? EDITIONS : SYNTAXES;
  parser.expect("=");
  const { start } = parser.scanner;
  const name = parser.string(`the ${keyword} in quotes`);
  const edition = known.get(name);
  if (edition === undefined) {
    const choices = [...known.keys()].filter((choice) => choice !== "UNSTABLE").map(quote);
    const message = `unknown ${keyword} ${quote(name)}; expected ${choices.join(" or ")}`;
    parser.fail("unknown_edition", message, parser.since(start));
  }
  parser.terminate(";", location);
  parser.close(location);
  parser.edition = edition;
  proto.syntax = parser.usesEditions ? "editions" : name;
  if (parser.usesEditions) proto.edition = edition;
}

function parseStatement(parser: Parser, proto: FileDescriptorProto, container: TypeContainer): void {
  if (acceptTypeDeclaration(parser, container)) return;
  const { text } = parser.scanner;
  if (text === "service") parseService(parser, proto.service);
  else if (text === "extend") parseExtend(parser, container);
  else if (text === "import") parseImport(parser, proto);
  else if (text === "package") parsePackage(parser, proto);
  else if (text === "option") {
    parseOptionStatement(parser, ROOT, FilePath.options, (proto.options ??= create(FileOptions)));
  } else if (text === "syntax" || text === "edition") {
    parser.fail("unexpected_token", `"${text}" must be the first statement of the file`);
  } else parser.expected('a top-level statement such as "message"', parser.log.suggest(text, STATEMENTS));
}

function parsePackage(parser: Parser, proto: FileDescriptorProto): void {
  if (proto.package !== undefined) {
    parser.fail("duplicate_package", `the file already has the package ${quote(proto.package)}`);
  }
  const location = parser.open(ROOT, FilePath.package);
  parser.expect("package");
  proto.package = parser.dottedName("a package name");
  parser.terminate(";", location);
  parser.close(location);
}

function parseImport(parser: Parser, proto: FileDescriptorProto): void {
  const { scanner } = parser;
  const { start } = scanner;
  parser.expect("import");
  const modifier = scanner.text;
  const isOption = scanner.accept("option");
  const names = isOption ? proto.optionDependency : proto.dependency;
  const location = parser.record(
    ROOT,
    isOption ? FilePath.optionDependency : FilePath.dependency,
    start,
    names.length,
  );
  if (modifier === "public" || modifier === "weak") {
    const indexes = modifier === "public" ? proto.publicDependency : proto.weakDependency;
    parser.open(
      ROOT,
      modifier === "public" ? FilePath.publicDependency : FilePath.weakDependency,
      indexes.length,
    );
    indexes.push(names.length);
    scanner.next();
  }
  names.push(parser.string("the name of a file in quotes"));
  parser.terminate(";", location);
  parser.close(location);
  if (!isOption && proto.optionDependency.length > 0) {
    error(parser.since(start), "import_order", 'an "import" must come before every "import option"');
  }
}
