import {
  SourceCodeInfo,
  type SourceCodeInfo_Location,
  type UninterpretedOption,
} from "../../gen/google/protobuf/descriptor_pb.js";
import { create } from "../../message/copy.js";
import { readComments } from "./comments.js";
import type { LineIndex } from "./line-index.js";
import { BLOCK_END, type LocationTable } from "./location-table.js";

/** `optionPaths` gives each option's path within its options message. */
export function buildSourceInfo(
  table: LocationTable,
  lines: LineIndex,
  optionPaths: ReadonlyMap<UninterpretedOption, readonly number[]>,
): SourceCodeInfo {
  const info = create(SourceCodeInfo);
  const locations = info.location;
  for (let location = 0; location < table.length; location++) {
    const parentPath = location === 0 ? [] : locations[table.parent(location)]!.path;
    const option = table.optionAt.get(location);
    locations.push({
      path: option ? parentPath.concat(optionPaths.get(option)!) : table.path(location, parentPath),
      span: spanOf(lines, table.start(location), table.end(location)),
      leadingComments: undefined,
      trailingComments: undefined,
      leadingDetachedComments: [],
    });
  }
  attachComments(locations, table.terminators, lines.text);
  return info;
}

function spanOf(lines: LineIndex, start: number, end: number): number[] {
  const startLine = lines.lineOf(start);
  const endLine = lines.lineOf(end);
  const startColumn = lines.columnOf(start, startLine);
  const endColumn = lines.columnOf(end, endLine);
  return startLine === endLine
    ? [startLine, startColumn, endColumn]
    : [startLine, startColumn, endLine, endColumn];
}

/** A declaration takes the comments that came after the terminator before it, and the one that trails its own. */
function attachComments(
  locations: SourceCodeInfo_Location[],
  terminators: readonly number[],
  text: string,
): void {
  let { leading, detached } = readComments(text, 0);
  for (let i = 0; i < terminators.length; i += 2) {
    const owner = terminators[i]!;
    const next = readComments(text, terminators[i + 1]!);
    if (owner >= 0) {
      const location = locations[owner]!;
      if (leading) location.leadingComments = leading;
      if (next.trailing) location.trailingComments = next.trailing;
      if (detached.length > 0) location.leadingDetachedComments = detached;
    }
    if (owner >= 0 || owner === BLOCK_END) detached = next.detached;
    else for (const comment of next.detached) detached.push(comment);
    leading = next.leading;
  }
}

/** Drops the locations at or below any of `paths`. */
export function withoutPaths(info: SourceCodeInfo, paths: readonly (readonly number[])[]): SourceCodeInfo {
  if (paths.length === 0) return info;
  const dropped = new Set(paths.map((path) => path.join()));
  const lengths = [...new Set(paths.map((path) => path.length))];
  const isKept = ({ path }: SourceCodeInfo_Location) =>
    !lengths.some((length) => length <= path.length && dropped.has(path.slice(0, length).join()));
  return { ...info, location: info.location.filter(isKept) };
}
