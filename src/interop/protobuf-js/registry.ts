import { Edition, type FileDescriptorProto } from "../../gen/google/protobuf/descriptor_pb.js";
import type { MessageInit } from "../../message/shape.js";
import type { LoadOptions, Registry } from "../../reflect/registry.js";
import { concatBytes } from "../../wire/bytes.js";
import { ProtobufError } from "../../wire/error.js";
import { invalidType } from "../../wire/scalar-check.js";
import { builtins, withBuiltins } from "../builtins.js";
import { Describer, type PendingOption } from "./describe.js";
import { assignFiles, type Unit } from "./files.js";
import { encodeOption } from "./options.js";
import * as js from "./reflection.js";

/** A `Root` of protobuf.js, or anything in one. */
export interface ProtobufJsObject {
  readonly root: { readonly nestedArray: readonly object[] };
}

type Part = "messageType" | "enumType" | "extension" | "service";

interface Described extends Unit {
  readonly part: Part;
  readonly proto: object;
  readonly describer: Describer;
}

/** Loads all that a protobuf.js root holds now. The well-known types are replaced by those of `tagwire/wkt`. */
export function registryFromProtobufJs(object: ProtobufJsObject, options: LoadOptions = {}): Registry {
  if (!Array.isArray(object?.root?.nestedArray))
    throw invalidType("a root of protobuf.js, or a type in one", object);
  const all = topLevelOf(object.root as js.JsNamespace);
  const builtinFileOf = (fullName: string) => builtins().findDescriptor(fullName)?.file.name;
  const own = all.filter((each) => !builtinFileOf(js.nameOf(each)));
  const owners = new Map(
    own.flatMap((top) => withNested(top).map((each) => [js.nameOf(each), top] as const)),
  );
  const units = new Map(
    own.map((top) => [
      top,
      describe(top, new Describer((name) => owners.has(name), !!options.allowUnresolvable)),
    ]),
  );
  const unitOf = (fullName: string) => units.get(owners.get(fullName)!);
  for (const { describer, uses } of units.values()) {
    for (const name of describer.references) if (owners.has(name)) uses.push(unitOf(name)!);
  }

  const fileNames = assignFiles([...units.values()]);
  const files = new Map<string, Described[]>([...fileNames.values()].map((name) => [name, []]));
  for (const unit of units.values()) files.get(fileNames.get(unit)!)!.push(unit);
  const fileOf = (fullName: string) => fileNames.get(unitOf(fullName)!) ?? builtinFileOf(fullName) ?? [];
  const protos = [...files].map(([name, members]) => fileProto(name, members, fileOf));

  const builtinNames = [
    ...all.flatMap((each) => builtinFileOf(js.nameOf(each)) ?? []),
    ...protos.flatMap(({ dependency }) => dependency),
  ];
  const link = () => withBuiltins(new Set(builtinNames)).load(protos, options);
  const registry = link();
  const pending = [...units.values()].flatMap(({ describer }) => describer.pendingOptions);
  for (const option of pending) writeOption(option, registry);
  return pending.length > 0 ? link() : registry;
}

function topLevelOf(root: js.JsNamespace): js.JsObject[] {
  const found: js.JsObject[] = [];
  const namespaces = [root];
  for (const { nestedArray } of namespaces) {
    for (const each of nestedArray) {
      if (js.isType(each) || js.isEnum(each) || js.isService(each) || js.isField(each)) found.push(each);
      else if (js.isNamespace(each)) namespaces.push(each);
    }
  }
  return found;
}

function withNested(top: js.JsObject): js.JsObject[] {
  const found = [top];
  for (const each of found) if (js.isType(each)) for (const nested of each.nestedArray) found.push(nested);
  return found;
}

function describe(top: js.JsObject, describer: Describer): Described {
  const [part, proto]: [Part, object] = js.isType(top)
    ? ["messageType", describer.message(top)]
    : js.isEnum(top)
      ? ["enumType", describer.enum(top)]
      : js.isService(top)
        ? ["service", describer.service(top)]
        : ["extension", describer.field(top as js.JsField)];
  const edition = top.toJSON().edition ?? "proto3";
  return {
    fullName: js.nameOf(top),
    packageName: js.nameOf(top.parent),
    edition,
    uses: [],
    part,
    proto,
    describer,
  };
}

function fileProto(
  name: string,
  members: readonly Described[],
  fileOf: (fullName: string) => string | never[],
) {
  const { packageName, edition } = members[0]!;
  const imports = new Set(members.flatMap(({ describer }) => [...describer.references].flatMap(fileOf)));
  imports.delete(name);
  const protosOf = (wanted: Part) => members.filter(({ part }) => part === wanted).map(({ proto }) => proto);
  return {
    name,
    package: packageName || undefined,
    dependency: [...imports],
    ...(edition.startsWith("proto")
      ? { syntax: edition }
      : { syntax: "editions", edition: Edition[`EDITION_${edition}` as "EDITION_2023"] }),
    messageType: protosOf("messageType"),
    enumType: protosOf("enumType"),
    extension: protosOf("extension"),
    service: protosOf("service"),
  } satisfies MessageInit<FileDescriptorProto>;
}

function writeOption({ owner, target, extension, value }: PendingOption, registry: Registry): void {
  try {
    const bytes = encodeOption(registry.extension(extension), value);
    target.$unknown = target.$unknown ? concatBytes([target.$unknown, bytes]) : bytes;
  } catch (cause) {
    if (!(cause instanceof ProtobufError)) throw cause;
    throw new ProtobufError("invalid_descriptor", `${owner} has a bad option: ${cause.message}`, { cause });
  }
}
