import { editionName } from "../../compiler/names.js";
import { FilePath } from "../../compiler/source-info/paths.js";
import { findDescriptorOf } from "../../descriptor/descriptor-of.js";
import { protoOf } from "../../descriptor/node.js";
import type {
  EnumDescriptor,
  FileDescriptor,
  MessageDescriptor,
  ServiceDescriptor,
} from "../../descriptor/types.js";
import { invalidType } from "../../wire/scalar-check.js";
import { DeclarationPrinter } from "./declarations.js";
import { type ProtoTextOptions, quoteText } from "./options.js";
import { interleave, render, type Statement } from "./statements.js";

/**
 * A descriptor as .proto text, with its options and comments. A file's text compiles to the same descriptor, apart
 * from the positions in its source info.
 */
export function toProtoText(
  descriptor: FileDescriptor | MessageDescriptor | EnumDescriptor | ServiceDescriptor,
  options: ProtoTextOptions = {},
): string {
  const found = findDescriptorOf(descriptor);
  if (
    found?.kind !== "file" &&
    found?.kind !== "message" &&
    found?.kind !== "enum" &&
    found?.kind !== "service"
  )
    throw invalidType("the descriptor of a file, message, enum or service", descriptor);
  const printer = new DeclarationPrinter(found.file, options);
  const statements =
    found.kind === "file" ? fileStatements(found, printer) : [printer[found.kind](found as never)];
  return `${render(statements).join("\n").replace(/\n$/, "")}\n`;
}

function fileStatements(file: FileDescriptor, printer: DeclarationPrinter): Statement[] {
  const { dependency, optionDependency, publicDependency, weakDependency } = protoOf(file);
  const statement = (text: string, ...path: number[]) => ({
    text,
    comments: printer.source.at(path).comments,
  });
  const [publicImports, weakImports] = [new Set(publicDependency), new Set(weakDependency)];
  const modifier = (index: number) =>
    publicImports.has(index) ? "public " : weakImports.has(index) ? "weak " : "";
  const [first, edition] = editionName(file.edition).split(" ");
  return [
    { text: edition ? `edition = "${edition}"` : `syntax = "${first}"`, comments: file.comments },
    ...(file.package ? [statement(`package ${file.package}`, FilePath.package)] : []),
    ...dependency.map((name, at) =>
      statement(`import ${modifier(at)}${quoteText(name)}`, FilePath.dependency, at),
    ),
    ...optionDependency.map((name, at) =>
      statement(`import option ${quoteText(name)}`, FilePath.optionDependency, at),
    ),
    ...printer.optionStatements(file, FilePath.options),
    ...interleave([...printer.scope(file), file.services.map((service) => printer.service(service))]),
  ];
}
