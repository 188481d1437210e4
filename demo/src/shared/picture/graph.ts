/** What a layout needs to know of a node. */
export interface Spot {
  id: string;
  x?: number | undefined;
  y?: number | undefined;
  /** Trees grow from the nodes that can supply most. */
  supply?: number;
  /** No tree grows on through it. */
  isLeaf?: boolean | undefined;
}

export interface Link {
  from: string;
  to: string;
}

/** A picture's shape, with nodes and edges known by their places in its lists. */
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

export function graphOf(nodes: { id: string }[], edges: Link[]): Graph {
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

export function median(values: number[]): number | undefined {
  return Float64Array.from(values).sort()[values.length >> 1];
}

export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low > high ? [0, 0] : [low, high];
}
