import type { Network } from "gridbalance";

/** A network's shape, with nodes and edges known by their places in its lists. */
export interface Graph {
  placeOf: Map<string, number>;
  from: number[];
  to: number[];
  neighbours: number[][];
}

export interface Points {
  x: Float64Array;
  /** Grows downward, as on the screen. */
  y: Float64Array;
}

export function graphOf({ nodes, edges }: Network): Graph {
  const placeOf = new Map(nodes.map((node, place) => [node.id, place]));
  const from = edges.map((edge) => placeOf.get(edge.from) as number);
  const to = edges.map((edge) => placeOf.get(edge.to) as number);
  const neighbours = nodes.map((): number[] => []);
  from.forEach((a, edge) => {
    neighbours[a].push(to[edge]);
    neighbours[to[edge]].push(a);
  });
  return { placeOf, from, to, neighbours };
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

export function median(values: number[]): number | undefined {
  return Float64Array.from(values).sort()[values.length >> 1];
}

export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low > high ? [0, 0] : [low, high];
}
