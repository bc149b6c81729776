import type { UninterpretedOption } from "../../gen/google/protobuf/descriptor_pb.js";
import type { Place } from "../diagnostics/log.js";
import { findOption } from "../parse/option.js";
import { FieldPath, FilePath, NAME } from "../source-info/paths.js";
import type { Element, FieldElement, FileElement } from "./elements.js";
import { isMapEntry } from "./queries.js";

/** The path of an element in its file's descriptor. */
export function pathOf(element: Element): number[] {
  return element.kind === "file" ? [] : [...pathOf(element.parent), element.list, element.index];
}

/** Where a part of an element is written, or failing that, the nearest thing around it. */
export function at(element: Element, ...part: number[]): Place {
  const { log, locations } = element.file;
  if (!locations) return log.place(0);
  const origin = originOf(element);
  const path = origin
    ? [...pathOf(origin), part[0] === NAME ? NAME : FieldPath.typeName]
    : [...pathOf(element), ...part];
  let location = locations.find(path);
  for (; location === undefined; location = locations.find(path)) path.pop();
  return log.place(locations.start(location), locations.end(location));
}

export const atName = (element: Element): Place =>
  element.kind === "range" ? at(element) : at(element, NAME);

export function atType(field: FieldElement): Place {
  return at(field, field.proto.typeName === undefined ? FieldPath.type : FieldPath.typeName);
}

/** `index` counts the ordinary imports first, then the option imports. */
export function atImport(file: FileElement, index: number): Place {
  const { length } = file.proto.dependency;
  return index < length
    ? at(file, FilePath.dependency, index)
    : at(file, FilePath.optionDependency, index - length);
}

export function atStatement(
  element: Element,
  statement: UninterpretedOption | undefined,
  part = "name",
): Place {
  const { log, locations } = element.file;
  const spans = statement && locations?.optionSpans.get(statement);
  if (!spans) return element.kind === "file" ? at(element) : atName(element);
  return part === "name"
    ? log.place(spans.nameStart, spans.nameEnd)
    : log.place(spans.valueStart, spans.valueEnd);
}

/** Where a built-in option is set. */
export function atOption(element: Element, name: string): Place {
  return atStatement(element, findOption(element.statements, name));
}

/** Where the option with this path of field numbers is set, by itself or inside an aggregate. */
export function atOptionPath(element: Element, path: readonly number[]): Place {
  const { log, optionPaths } = element.file;
  const covers = (statement: UninterpretedOption) =>
    optionPaths
      .get(statement)
      ?.every((step, i) => i >= statement.name.length || i >= path.length || step === path[i]);
  return atStatement(element, log.wantsSuggestions ? element.statements.find(covers) : undefined);
}

/** The field that a map entry, its key or value, or a synthetic oneof was made for. */
export function originOf(element: Element): FieldElement | undefined {
  if (element.kind === "oneof")
    return element.fields[0]?.proto.proto3Optional ? element.fields[0] : undefined;
  const entry = element.kind === "field" ? element.parent : element;
  return entry.kind === "message" && isMapEntry(entry) ? entry.mapField : undefined;
}
