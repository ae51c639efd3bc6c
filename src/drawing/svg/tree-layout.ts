/**
 * A tidy layout for ordered trees, after Reingold and Tilford: subtrees are pushed together until their contours
 * nearly touch, and a parent is centred over its children. A general graph layout would reorder the children.
 */
interface Contour {
  /** For each level of a subtree, deepest first, its extent across the tree, relative to `shift`. */
  readonly levels: [number, number][];
  shift: number;
}

/** The position of each node across the tree. `nodes` has parents before their children. */
export function positionsAcross<Node extends { readonly children: readonly Node[] }>(
  nodes: readonly Node[],
  breadthOf: (node: Node) => number,
  gap: number,
): Map<Node, number> {
  const contours = new Map<Node, Contour>();
  const offsets = new Map<Node, number>();
  for (const node of nodes.toReversed()) {
    let row: Contour = { levels: [], shift: 0 };
    const places = node.children.map((child) => {
      const next = contours.get(child)!;
      const shared = Math.min(row.levels.length, next.levels.length);
      let place = 0;
      for (let i = 1; i <= shared; i++) {
        // Cousins stand further apart than siblings.
        const clear = row.levels.at(-i)![1] + row.shift + (i === 1 ? gap : 2 * gap);
        place = Math.max(place, clear - next.levels.at(-i)![0] - next.shift);
      }
      next.shift += place;
      const deeper = next.levels.length > shared ? next : row;
      for (let i = 1; i <= shared; i++) {
        deeper.levels[deeper.levels.length - i] = [
          row.levels.at(-i)![0] + row.shift - deeper.shift,
          next.levels.at(-i)![1] + next.shift - deeper.shift,
        ];
      }
      row = deeper;
      return place;
    });
    const middle = (places.at(-1) ?? 0) / 2;
    node.children.forEach((child, i) => offsets.set(child, places[i] - middle));
    row.shift -= middle;
    row.levels.push([-breadthOf(node) / 2 - row.shift, breadthOf(node) / 2 - row.shift]);
    contours.set(node, row);
  }
  const positions = new Map<Node, number>();
  for (const node of nodes) {
    if (!positions.has(node)) positions.set(node, 0);
    for (const child of node.children) positions.set(child, positions.get(node)! + offsets.get(child)!);
  }
  return positions;
}
