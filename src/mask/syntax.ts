import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";

// The text of mask paths, with no schema. A path is held as its segments, each in its one normal spelling.

/** Every element of a list or map. Alone, the whole message. */
export const WILDCARD = "*";

const PLAIN = /^[\w-]+$/;
const UNQUOTED = /[\w-]+|\*|\[[\w.]+\]/y;

export function invalidMask(path: string, reason: string): ProtobufError {
  return new ProtobufError("invalid_mask", reason, { path });
}

/** The paths of an array or a `FieldMask`. */
export function pathsOf(mask: unknown): readonly string[] {
  const paths = Array.isArray(mask) ? mask : (mask as { paths?: unknown } | null | undefined)?.paths;
  if (!Array.isArray(paths)) throw invalidType("an array of paths or a FieldMask", mask);
  for (const path of paths) if (typeof path !== "string") throw invalidType("a path", path);
  return paths;
}

export function splitPath(path: string): string[] {
  const segments: string[] = [];
  for (let start = 0, end = 0; end < path.length || segments.length === 0; start = end + 1) {
    end = segmentEnd(path, start);
    if (end < path.length && path[end] !== ".") {
      const hint = "name one field in each path, and put an unusual map key in backticks";
      throw invalidMask(path, `unexpected ${JSON.stringify(path[end])}; ${hint}`);
    }
    if (end === start) throw invalidMask(path, "a mask path has an empty name");
    const segment = path.slice(start, end);
    segments.push(segment[0] === "`" ? keySegment(keyOf(segment)) : segment);
  }
  return segments;
}

function segmentEnd(path: string, start: number): number {
  if (path[start] !== "`") {
    UNQUOTED.lastIndex = start;
    return UNQUOTED.test(path) ? UNQUOTED.lastIndex : start;
  }
  let end = start;
  while (path[end] === "`") {
    end = path.indexOf("`", end + 1) + 1;
    if (end === 0) throw invalidMask(path, "a backtick is not closed");
  }
  return end;
}

/** A map key as a segment: in backticks, as in AIP-161, unless it is a plain word or number. */
export function keySegment(key: string): string {
  return PLAIN.test(key) ? key : `\`${key.replaceAll("`", "``")}\``;
}

/** The segment that reaches an element of a list, by its index, or of a map. */
export function elementSegment(key: number | string): string {
  return typeof key === "number" ? WILDCARD : keySegment(key);
}

export function keyOf(segment: string): string {
  return segment[0] === "`" ? segment.slice(1, -1).replaceAll("``", "`") : segment;
}

/** `a.*` means the same as `a`, and `*` is the path with no segments. */
export function trimWildcards(segments: string[]): string[] {
  while (segments.at(-1) === WILDCARD) segments.pop();
  return segments;
}

export function joinSegments(segments: readonly string[]): string {
  return segments.join(".") || WILDCARD;
}
