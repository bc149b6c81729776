import { guardDepth } from "../message/input.js";
import type { Field } from "../message/layout.js";
import type { MessageType } from "../message/message-type.js";
import type { WalkOptions } from "../message/options.js";
import { ProtobufError } from "../wire/error.js";
import { invalidType } from "../wire/scalar-check.js";
import type { Mask, MaskPath } from "./path-types.js";
import { resolveMask } from "./resolve.js";
import { joinSegments, pathsOf, splitPath, trimWildcards, WILDCARD } from "./syntax.js";
import { isWhole, type MaskNode, maskTree, type Selection, select } from "./tree.js";

/** The same mask sorted, with no path that another covers, and no needless `*` or backticks. */
export function normalizeMask(mask: Mask): string[] {
  return unionMasks(mask);
}

/** What any of the masks covers, normalized. */
export function unionMasks(...masks: Mask[]): string[] {
  return normalPaths(maskTree(masks.flatMap(parseMask)));
}

/** What all of the masks cover, normalized. */
export function intersectMasks(first: Mask, ...others: Mask[]): string[] {
  let root = maskTree(parseMask(first));
  for (const other of others) {
    const paths: string[][] = [];
    guardDepth(() => intersect(root, maskTree(parseMask(other)), [], paths));
    root = maskTree(paths);
  }
  return normalPaths(root);
}

/** True if `path`, and so all below it, is in the mask. */
export function maskCovers(mask: Mask, path: string): boolean {
  let selection: Selection = [maskTree(parseMask(mask))];
  for (const segment of parseMask([path])[0]!) {
    if (isWhole(selection)) return true;
    selection = select(selection, segment);
  }
  return isWhole(selection);
}

/** Checks a mask against the schema, and gives it normalized. */
export function checkMask<T, const Path extends string = string>(
  type: MessageType<T>,
  mask: Mask<MaskPath<T, Path>>,
  options?: WalkOptions,
): string[] {
  return normalPaths(resolveMask(type as MessageType, mask, "read", options));
}

/** The paths of fields given by number, which a rename does not change. `[4, 1]` is field 1 inside field 4. */
export function maskFromNumbers<T>(
  type: MessageType<T>,
  numbers: readonly (number | readonly number[])[],
  options?: WalkOptions,
): string[] {
  if (!Array.isArray(numbers)) throw invalidType("an array of field numbers", numbers);
  return numbers.map((steps) => pathOfNumbers(type as MessageType, [steps].flat(), options));
}

function pathOfNumbers(root: MessageType, numbers: number[], options: WalkOptions | undefined): string {
  if (numbers.length === 0) throw invalidType("at least one field number", numbers);
  const segments: string[] = [];
  let type: MessageType | undefined = root;
  for (const number of numbers) {
    if (!Number.isInteger(number)) throw invalidType("a field number", number);
    const field: Field | undefined =
      type?.layout.byNumber.get(number) ?? type?.extensions?.byNumber(number, options?.registry)?.field;
    if (field === undefined) {
      const owner = type?.typeName ?? "a scalar";
      throw new ProtobufError("unknown_field", `${owner} has no field ${number}`, {
        path: numbers.join("."),
      });
    }
    segments.push(field.name, ...(field.isList || field.entry ? [WILDCARD] : []));
    type = field.messageType;
  }
  return joinSegments(trimWildcards(segments));
}

function parseMask(mask: Mask): string[][] {
  return pathsOf(mask).map((path) => trimWildcards(splitPath(path)));
}

export function normalPaths(root: MaskNode): string[] {
  const paths: string[] = [];
  // `wider` holds the nodes that reach the same place through a wildcard.
  const visit = (node: MaskNode, wider: Selection, path: string) => {
    if (isWhole(wider)) return;
    if (node.isWhole) return void paths.push(path.slice(1) || WILDCARD);
    const every = node.children.get(WILDCARD);
    for (const [segment, child] of node.children) {
      const others = select(wider, segment);
      visit(child, every && every !== child ? [...others, every] : others, `${path}.${segment}`);
    }
  };
  guardDepth(() => visit(root, [], ""));
  return paths.sort();
}

function intersect(a: MaskNode, b: MaskNode, prefix: string[], paths: string[][]): void {
  if (a.isWhole && b.isWhole) return void paths.push([...prefix]);
  const step = (segment: string, x: MaskNode | undefined, y: MaskNode | undefined) => {
    if (!x || !y) return;
    prefix.push(segment);
    intersect(x, y, prefix, paths);
    prefix.pop();
  };
  if (a.isWhole || b.isWhole) {
    const [whole, part] = a.isWhole ? [a, b] : [b, a];
    for (const [segment, child] of part.children) step(segment, whole, child);
    return;
  }
  for (const [segment, child] of a.children) {
    step(segment, child, b.children.get(segment));
    if (segment !== WILDCARD) step(segment, child, b.children.get(WILDCARD));
  }
  const every = a.children.get(WILDCARD);
  for (const [segment, child] of every ? b.children : [])
    if (segment !== WILDCARD) step(segment, every, child);
}
