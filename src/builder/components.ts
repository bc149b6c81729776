/** Groups the nodes of a graph that reach each other (Kosaraju's method). Uses no recursion, since a chain may be long. */
export function stronglyConnected<Node>(
  nodes: readonly Node[],
  edgesOf: (node: Node) => Iterable<Node>,
): Node[][] {
  const sources = new Map(nodes.map((node) => [node, [] as Node[]]));
  for (const node of nodes) for (const target of edgesOf(node)) sources.get(target)!.push(node);
  const finished = new Set<Node>();
  const order = nodes.flatMap((node) => postOrder(node, edgesOf, finished)).reverse();
  const grouped = new Set<Node>();
  return order
    .map((node) => postOrder(node, (each) => sources.get(each)!, grouped))
    .filter((group) => group.length > 0);
}

/** What `root` reaches outside `seen`, each node after those that it leads to. */
function postOrder<Node>(root: Node, edgesOf: (node: Node) => Iterable<Node>, seen: Set<Node>): Node[] {
  const order: Node[] = [];
  const stack: [Node, Iterator<Node>][] = [];
  const enter = (node: Node) => {
    if (!seen.has(node)) stack.push([node, edgesOf(node)[Symbol.iterator]()]);
    seen.add(node);
  };
  for (enter(root); stack.length > 0; ) {
    const next = stack.at(-1)![1].next();
    if (next.done) order.push(stack.pop()![0]);
    else enter(next.value);
  }
  return order;
}
