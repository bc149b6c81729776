import {
  SymbolVisibility,
  FieldDescriptorProto_Type as Type,
  FeatureSet_VisibilityFeature_DefaultSymbolVisibility as Visibility,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { error, type Place, warning } from "../diagnostics/log.js";
import { isMessageType } from "../field-types.js";
import { quote } from "../names.js";
import { FieldPath, MethodPath } from "../source-info/paths.js";
import { normalizeDefault } from "./defaults.js";
import type { EnumElement, FieldElement, FileElement, MessageElement, MethodElement } from "./elements.js";
import { at, atName, atType } from "./places.js";
import { aKind } from "./queries.js";
import type { Resolver } from "./resolver.js";

/** Resolves every type name in the file, and rewrites it in full. */
export function resolveReferences(file: FileElement, resolver: Resolver): void {
  const extensions = new Map<string, FieldElement>();
  for (const element of file.elements) {
    if (element.kind === "method") {
      for (const side of ["inputType", "outputType"] as const) {
        const message = resolveMessage(element, element.proto[side] ?? "", MethodPath[side], resolver);
        if (message) element.proto[side] = `.${message.fullName}`;
      }
    } else if (element.kind === "field") {
      if (element.isExtension) resolveExtendee(element, resolver, extensions);
      resolveFieldType(element, resolver);
      if (element.proto.defaultValue !== undefined) normalizeDefault(element);
    }
  }
}

function resolveMessage(
  element: FieldElement | MethodElement,
  name: string,
  part: number,
  resolver: Resolver,
): MessageElement | undefined {
  const found = resolver.lookup(name, element.scope);
  if (found?.kind === "message") {
    if (!isExported(found, element.file)) reportLocal(at(element, part), found);
    return found;
  }
  if (found) error(at(element, part), "wrong_kind", `${quote(name)} is ${aKind(found)}, not a message`);
  else resolver.reportMissing(at(element, part), "message", name, element.scope);
  return undefined;
}

/** `inFile` holds the file's extensions so far. A clash with one in another file is only a warning, as in protoc. */
function resolveExtendee(field: FieldElement, resolver: Resolver, inFile: Map<string, FieldElement>): void {
  const owner = resolveMessage(field, field.proto.extendee ?? "", FieldPath.extendee, resolver);
  if (!owner) return;
  field.owner = owner;
  field.proto.extendee = `.${owner.fullName}`;
  owner.extensionsByNumber ??= new Map();
  const key = `${field.number} ${owner.fullName}`;
  const other = inFile.get(key) ?? owner.extensionsByNumber.get(field.number);
  if (!inFile.has(key)) inFile.set(key, field);
  if (!other) owner.extensionsByNumber.set(field.number, field);
  else {
    const message = `extension number ${field.number} of ${quote(owner.fullName)} is already used by ${quote(other.fullName)}`;
    (other.file === field.file ? error : warning)(at(field, FieldPath.number), "duplicate_number", message, [
      at(other, FieldPath.number),
      "the first use is here",
    ]);
  }
}

function resolveFieldType(field: FieldElement, resolver: Resolver): void {
  const { proto } = field;
  const { type, typeName } = proto;
  const isNamed = type === undefined || type === Type.TYPE_ENUM || isMessageType(type);
  if (isNamed === (typeName === undefined)) {
    const fault = isNamed ? "needs the name of its type" : "has a scalar type, so it takes no type name";
    error(atType(field), "invalid_descriptor", `field ${quote(field.fullName)} ${fault}`);
  }
  if (!isNamed || typeName === undefined) return;

  const found = resolver.lookup(typeName, field.scope, true);
  if (!found) {
    resolver.reportMissing(atType(field), "type", typeName, field.scope);
    return;
  }
  if (found.kind === "message" && type !== Type.TYPE_ENUM) field.message = found;
  else if (found.kind === "enum" && !isMessageType(type)) field.enum = found;
  else {
    const wanted = type === undefined ? "a type" : type === Type.TYPE_ENUM ? "an enum" : "a message";
    error(atType(field), "wrong_kind", `${quote(typeName)} is ${aKind(found)}, not ${wanted}`);
    return;
  }
  proto.type ??= field.enum ? Type.TYPE_ENUM : Type.TYPE_MESSAGE;
  proto.typeName = `.${found.fullName}`;
  if (!isExported(found, field.file)) reportLocal(atType(field), found);
}

function isExported(type: MessageElement | EnumElement, user: FileElement): boolean {
  if (type.file === user) return true;
  if (type.proto.visibility) return type.proto.visibility === SymbolVisibility.VISIBILITY_EXPORT;
  const byDefault = type.features.defaultSymbolVisibility;
  return (
    byDefault === Visibility.EXPORT_ALL ||
    (byDefault === Visibility.EXPORT_TOP_LEVEL && type.parent === type.file)
  );
}

function reportLocal(place: Place, type: MessageElement | EnumElement): void {
  const message = `${quote(type.fullName)} is local to ${quote(type.file.name)}; mark it "export" to use it here`;
  error(place, "not_exported", message, [atName(type), "it is defined here"]);
}
