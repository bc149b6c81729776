import type { FileDescriptorProto, SourceCodeInfo_Location } from "../gen/google/protobuf/descriptor_pb.js";
import type { Comments, Descriptor, SourceSpan } from "./types.js";

/** For each kind, the number of the descriptor field that lists it: in a file, and in any other parent. */
const LIST_NUMBERS = {
  message: [4, 3],
  enum: [5, 4],
  service: [6, 0],
  extension: [7, 6],
  field: [0, 2],
  oneof: [0, 8],
  enum_value: [0, 2],
  method: [0, 2],
} as const;

/** The path that `SourceCodeInfo` uses for a declaration. */
export function sourcePathOf(descriptor: Descriptor): number[] {
  if (descriptor.kind === "file") return [];
  const { kind, parent, index } = descriptor;
  return [...sourcePathOf(parent), LIST_NUMBERS[kind][parent.kind === "file" ? 0 : 1], index];
}

const indexes = new WeakMap<FileDescriptorProto, Map<string, SourceCodeInfo_Location>>();

export function locationAt(
  file: FileDescriptorProto,
  path: readonly number[],
): SourceCodeInfo_Location | undefined {
  if (file.sourceCodeInfo === undefined) return undefined;
  let index = indexes.get(file);
  if (index === undefined) {
    index = new Map(
      file.sourceCodeInfo.location.map((place) => [place.path.join(), place] as const).reverse(),
    );
    indexes.set(file, index);
  }
  return index.get(path.join());
}

export function commentsAt(file: FileDescriptorProto, path: readonly number[]): Comments | undefined {
  // A file's own comments are those of its `syntax` or `edition` line.
  return commentsOf(
    path.length > 0 ? locationAt(file, path) : (locationAt(file, [12]) ?? locationAt(file, [14])),
  );
}

export function commentsOf(location: SourceCodeInfo_Location | undefined): Comments | undefined {
  if (location === undefined) return undefined;
  const {
    leadingComments: leading,
    trailingComments: trailing,
    leadingDetachedComments: detached,
  } = location;
  if (leading === undefined && trailing === undefined && detached.length === 0) return undefined;
  return { leading, trailing, detached: [...detached] };
}

export function spanAt(file: FileDescriptorProto, path: readonly number[]): SourceSpan | undefined {
  const span = locationAt(file, path)?.span;
  if (span === undefined || span.length < 3) return undefined;
  const endLine = span[span.length === 3 ? 0 : 2]!;
  return { line: span[0]! + 1, column: span[1]! + 1, endLine: endLine + 1, endColumn: span.at(-1)! + 1 };
}
