import type { Network, Node } from "gridbalance";
import figure from "../../../../cases/figure1.json" with { type: "json" };

const PLACES: Record<string, [number, number]> = {
  s1: [1, 2],
  s2: [3, 2],
  p3: [0, 2],
  w1: [1, 1],
  w2: [2, 1],
  w3: [3, 1],
  p1: [1, 0],
  p2: [3, 0],
};

export function figure1(): Network {
  const nodes = (figure.nodes as Node[]).map((node) => ({ ...node, x: PLACES[node.id][0], y: PLACES[node.id][1] }));
  return { nodes, edges: figure.edges };
}
