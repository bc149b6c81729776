import { Edition } from "../gen/google/protobuf/descriptor_pb.js";
import { camelCase } from "../message/layout.js";

/** The name of the message that holds the entries of a map field. */
export const mapEntryNameOf = (fieldName: string): string => `${camelCase(`_${fieldName}`)}Entry`;

/** Quotes text from a schema for a diagnostic. */
export const quote = (text: string): string => `"${text.length > 200 ? `${text.slice(0, 200)}...` : text}"`;

/** Whether a file could be imported by this name, which then cannot lead out of an import path. */
export const isImportName = (name: string): boolean => !/[\\\0]|(?:^|\/)\.{0,2}(?:\/|$)/.test(name);

/** `proto2`, `proto3` or `edition 2023`. */
export function editionName(edition: number): string {
  const name = Object.entries(Edition).find(([, number]) => number === edition)?.[0] ?? `${edition}`;
  return name.startsWith("EDITION_PROTO")
    ? name.slice(-6).toLowerCase()
    : `edition ${name.replace("EDITION_", "")}`;
}
