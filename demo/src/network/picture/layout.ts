import type { Network } from "gridbalance";
import type { Spot } from "../../shared/picture/graph.ts";
import { type Layout, layoutOf } from "../../shared/picture/layout.ts";

export function networkLayoutOf({ nodes, edges }: Network): Layout {
  const spots = nodes.map((node): Spot => {
    const { id, x, y } = node;
    return node.type === "source"
      ? { id, x, y, supply: node.capacity }
      : { id, x, y, isLeaf: node.type === "switch" && node.open };
  });
  return layoutOf(spots, edges);
}

/** Whether one layout serves both networks. */
export function sameShape(a: Network, b: Network): boolean {
  if (a === b) return true;
  return (
    a.nodes.length === b.nodes.length &&
    a.edges.length === b.edges.length &&
    a.nodes.every(
      ({ id, x, y }, place) => id === b.nodes[place].id && x === b.nodes[place].x && y === b.nodes[place].y,
    ) &&
    a.edges.every(({ from, to }, place) => from === b.edges[place].from && to === b.edges[place].to)
  );
}
