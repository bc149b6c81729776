import {
  Edition,
  FeatureSet_FieldPresence,
  FileOptions_OptimizeMode,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { error, warning } from "../diagnostics/log.js";
import type { FieldElement, FileElement, MessageElement, ServiceElement } from "../link/elements.js";
import { at, atImport, atName, atOption } from "../link/places.js";
import { quote } from "../names.js";
import { FilePath } from "../source-info/paths.js";

export const isLite = (file: FileElement): boolean =>
  file.proto.options?.optimizeFor === FileOptions_OptimizeMode.LITE_RUNTIME;

/** protoc takes every tool to support the editions of its own files, and of files that are only imported. */
export const needsEditionSupport = ({ isInput, name }: FileElement): boolean =>
  isInput && !/^(?:google\/protobuf|upb)\//.test(name);

export function validateFile(file: FileElement): void {
  validateImports(file);
  for (const language of file.isInput ? (["cc", "java", "py"] as const) : []) {
    if (!file.proto.options?.[`${language}GenericServices`]) continue;
    const option = `${language}_generic_services`;
    warning(
      atOption(file, option),
      "deprecated_option",
      `"${option}" is deprecated; use your RPC system's plugin`,
    );
  }
  if (file.edition < Edition.EDITION_2023) return;
  if (file.features.fieldPresence === FeatureSet_FieldPresence.LEGACY_REQUIRED) {
    error(
      atOption(file, "features"),
      "invalid_feature",
      "LEGACY_REQUIRED can be set on a field only, not on a file",
    );
  }
  if (file.proto.options?.javaStringCheckUtf8) {
    const message = 'editions have no "java_string_check_utf8"; set features.(pb.java).utf8_validation';
    error(atOption(file, "java_string_check_utf8"), "not_in_edition", message);
  }
}

export function validateService(service: ServiceElement): void {
  const { options } = service.file.proto;
  if (isLite(service.file) && (options?.ccGenericServices || options?.javaGenericServices)) {
    const message = `service ${quote(service.fullName)} cannot be in a LITE_RUNTIME file with generic services`;
    error(atName(service), "lite_runtime", message);
  }
}

/** An import that passes on others, or that is passed on, counts as used. */
export function reportUnusedImports(file: FileElement, used: ReadonlySet<FileElement | undefined>): void {
  const passedOn = new Set(file.proto.publicDependency);
  for (const [index, imported] of [...file.imports, ...file.optionImports].entries()) {
    if (!imported || used.has(imported) || passedOn.has(index) || imported.proto.publicDependency.length > 0)
      continue;
    warning(atImport(file, index), "unused_import", `import ${quote(imported.name)} is not used`);
  }
}

function validateImports(file: FileElement): void {
  const { dependency, optionDependency, publicDependency, weakDependency } = file.proto;
  const indexes = new Map<string, number>();
  for (const [index, name] of [...dependency, ...optionDependency].entries()) {
    if (!indexes.has(name)) indexes.set(name, index);
    else {
      const first = atImport(file, indexes.get(name)!);
      error(atImport(file, index), "duplicate_import", `${quote(name)} is imported twice`, [
        first,
        "it is first imported here",
      ]);
    }
  }
  if ([...publicDependency, ...weakDependency].some((index) => dependency[index] === undefined)) {
    error(at(file), "invalid_descriptor", "the index of a public or weak import is out of range");
  }
  if (file.edition < Edition.EDITION_2024 && optionDependency.length > 0) {
    error(atImport(file, dependency.length), "not_in_edition", '"import option" needs edition 2024 or later');
  }
  if (file.edition >= Edition.EDITION_2024 && weakDependency.length > 0) {
    const message = 'there is no "import weak" from edition 2024 on; use "import option"';
    error(at(file, FilePath.weakDependency, 0), "not_in_edition", message);
  }
  for (const [index, imported] of file.imports.entries()) {
    if (!imported || !isLite(imported) || isLite(file)) continue;
    const message = `${quote(imported.name)} is optimized for LITE_RUNTIME, so only such a file can import it`;
    error(atImport(file, index), "lite_runtime", message);
  }
  for (const [index, imported] of file.isInput ? file.optionImports.entries() : []) {
    const extension = imported && redactingExtension(imported);
    if (!extension) continue;
    const message = `${quote(extension.fullName)} can mark a field as debug_redact, so its file needs an ordinary import`;
    error(atImport(file, dependency.length + index), "invalid_import", message, [
      atName(extension),
      "it is defined here",
    ]);
  }
}

/** An extension that can hold an enum value marked `debug_redact`. Run-time code must be able to see such an option. */
function redactingExtension(file: FileElement): FieldElement | undefined {
  const seen = new Set<MessageElement>();
  for (const extension of file.elements) {
    if (extension.kind !== "field" || !extension.isExtension) continue;
    const fields = [extension];
    for (const field of fields) {
      if (field.enum?.values.some(({ proto }) => proto.options?.debugRedact)) return extension;
      if (!field.message || seen.has(field.message)) continue;
      seen.add(field.message);
      for (const inner of field.message.fields) fields.push(inner);
    }
  }
  return undefined;
}
