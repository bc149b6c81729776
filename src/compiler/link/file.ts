import { editionOf } from "../../descriptor/features.js";
import { Edition, type FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";
import { error, type FileLog } from "../diagnostics/log.js";
import { quote } from "../names.js";
import { editionDefaults } from "../options/features.js";
import type { ParsedFile } from "../parse/file.js";
import { declareElements } from "./declare.js";
import { defineNames, enterPackage } from "./define.js";
import type { FileElement, Package } from "./elements.js";
import { resolveReferences } from "./references.js";
import { Resolver } from "./resolver.js";

/** A file that is ready to be linked once its imports are. It owns `proto`, and completes it in place. */
export function newFile(
  { proto, locations, lacksMembers = false }: Pick<ParsedFile, "proto"> & Partial<ParsedFile>,
  log: FileLog,
  root: Package,
  isInput: boolean,
): FileElement {
  const edition = settleEdition(proto, log);
  proto.package ||= undefined;
  const file: Omit<FileElement, "file"> & { file?: FileElement } = {
    kind: "file",
    proto,
    name: log.name,
    fullName: log.name,
    scope: root,
    edition,
    log,
    locations,
    isInput,
    lacksMembers,
    lacksImports: false,
    imports: [],
    optionImports: [],
    elements: [],
    optionPaths: new Map(),
    statements: proto.options?.uninterpretedOption ?? [],
    optionFields: undefined,
    features: editionDefaults(edition),
  };
  return (file.file = file as FileElement);
}

/** Adds the file's names to the tree of packages. */
export function defineFile(file: FileElement): void {
  enterPackage(file);
  declareElements(file);
  defineNames(file);
}

/** Defines the file's names under `root`, and resolves the type names that it uses. */
export function linkFile(file: FileElement, root: Package): Resolver {
  defineFile(file);
  const resolver = new Resolver(file, root);
  resolveReferences(file, resolver);
  return resolver;
}

/** Finds a file's edition, and spells it in the descriptor as protoc does. */
function settleEdition(proto: FileDescriptorProto, log: FileLog): Edition {
  if (proto.edition !== undefined) proto.syntax = "editions";
  const edition = editionOf(proto);
  if (edition === undefined) {
    const fault = proto.syntax === "editions" ? `edition ${proto.edition}` : `syntax ${quote(proto.syntax!)}`;
    error(log.place(0), "unknown_edition", `the file has an unknown ${fault}`);
  } else if (edition < Edition.EDITION_2023) {
    proto.syntax = edition === Edition.EDITION_PROTO3 ? "proto3" : undefined;
    proto.edition = undefined;
  }
  return edition ?? Edition.EDITION_2023;
}
