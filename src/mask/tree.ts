import { WILDCARD } from "./syntax.js";

/** Paths that share a prefix share its nodes. */
export interface MaskNode {
  /** A path ends here, and so covers all that is below. */
  isWhole: boolean;
  readonly children: Map<string, MaskNode>;
}

/** The nodes that reach one place in a message. There are several where a key and a wildcard both match. */
export type Selection = readonly MaskNode[];

export function maskTree(paths: Iterable<readonly string[]>): MaskNode {
  const root = emptyNode();
  for (const segments of paths) nodeAt(root, segments).isWhole = true;
  return root;
}

/** The node at `segments`, which is added if it is missing. */
export function nodeAt(root: MaskNode, segments: readonly string[]): MaskNode {
  let node = root;
  for (const segment of segments) {
    const child = node.children.get(segment) ?? emptyNode();
    node.children.set(segment, child);
    node = child;
  }
  return node;
}

function emptyNode(): MaskNode {
  return { isWhole: false, children: new Map() };
}

export function select(selection: Selection, segment: string): Selection {
  if (selection.length === 0) return selection;
  const next: MaskNode[] = [];
  for (const { children } of selection) {
    const named = children.get(segment);
    const every = children.get(WILDCARD);
    if (named) next.push(named);
    if (every && every !== named) next.push(every);
  }
  return next;
}

export function isWhole(selection: Selection): boolean {
  return selection.some((node) => node.isWhole);
}
