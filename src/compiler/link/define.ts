import { error, type Place } from "../diagnostics/log.js";
import { MAX_NAME_LENGTH, MAX_PACKAGE_LENGTH, MAX_PACKAGE_PARTS } from "../limits.js";
import { quote } from "../names.js";
import { FilePath } from "../source-info/paths.js";
import type { Definition, FileElement, Named, Package } from "./elements.js";
import { at, atName, originOf } from "./places.js";
import { aKind, kindName } from "./queries.js";

const NAME = /^\w+$/;

export function newPackage(fullName: string, scope?: Package, file?: FileElement): Package {
  return { kind: "package", fullName, file, scope, members: new Map() };
}

/** Finds or makes the file's package, starting from the root that `file.scope` holds. */
export function enterPackage(file: FileElement): void {
  const name = file.proto.package;
  if (name === undefined) return;
  const parts = name.split(".");
  const fail = (code: string, message: string) => error(at(file, FilePath.package), code, message);
  if (name.length > MAX_PACKAGE_LENGTH || parts.length > MAX_PACKAGE_PARTS) {
    fail(
      "limit_exceeded",
      `a package name has at most ${MAX_PACKAGE_LENGTH} characters and ${MAX_PACKAGE_PARTS} parts`,
    );
  } else if (!parts.every((part) => NAME.test(part)))
    fail("invalid_name", `${quote(name)} is not a package name`);

  for (const part of parts.slice(0, MAX_PACKAGE_PARTS)) {
    const { scope } = file;
    const existing = scope.members.get(part);
    if (existing?.kind === "package") {
      file.scope = existing;
      continue;
    }
    file.scope = newPackage(scope.fullName ? `${scope.fullName}.${part}` : part, scope, file);
    if (!existing) scope.members.set(part, file.scope);
    else {
      const message = `${quote(existing.fullName)} cannot be a package, since it is ${aKind(existing)}`;
      error(at(file, FilePath.package), "duplicate_name", message, [placeOf(existing), "it is defined here"]);
    }
  }
}

/** Adds each element of the file to its scope. */
export function defineNames(file: FileElement): void {
  for (const element of file.elements) {
    if (element.kind === "file" || element.kind === "range") continue;
    const { name, scope } = element;
    if (!file.locations && !NAME.test(name)) {
      error(
        atName(element),
        "invalid_name",
        `${quote(element.fullName)} is not a valid name for ${aKind(element)}`,
      );
    }
    if (element.fullName.length > MAX_NAME_LENGTH) {
      error(atName(element), "limit_exceeded", `a full name has at most ${MAX_NAME_LENGTH} characters`);
    }
    const existing = scope.members.get(name);
    if (existing) reportClash(element, existing);
    else scope.members.set(name, element);
  }
}

function reportClash(element: Named, existing: Definition): void {
  const isEarlier =
    existing.kind !== "package" &&
    existing.file === element.file &&
    atName(element).start < atName(existing).start;
  const [first, second] = isEarlier ? [element, existing] : [existing, element];
  let message = `${quote(element.fullName)} is already defined`;
  if (first.file !== second.file) message += ` in ${quote(first.file!.name)}`;
  if (first.kind !== second.kind) message += ` as ${aKind(first)}`;
  for (const side of [first, second]) {
    const origin = side.kind === "package" ? undefined : originOf(side);
    if (origin) message += `; the field ${quote(origin.name)} makes a ${kindName(side)} of that name`;
  }
  if (element.kind === "value" && !(existing.kind === "value" && existing.parent === element.parent)) {
    message += "; an enum value is in the scope around its enum, not in the enum";
  }
  error(placeOf(second), "duplicate_name", message, [placeOf(first), "the first definition is here"]);
}

function placeOf(definition: Definition): Place {
  return definition.kind === "package" ? at(definition.file!, FilePath.package) : atName(definition);
}
