import { type HierarchyNode, type HierarchyPointNode, hierarchy, tree } from "d3-hierarchy";
import { extent, type Graph, type Points, type Spot } from "./graph.ts";

const ABOVE_ALL = -1;
const ASPECT = 1.45;

/** Lays a spanning forest out from left to right, or in a circle where it is much wider than deep. */
export function tidyPoints(nodes: Spot[], graph: Graph): Points {
  const size = (place: number): number => nodes[place].supply ?? -1;
  const bySize = nodes.map((_, place) => place).sort((a, b) => size(b) - size(a));
  const forest = spanningForest(nodes, graph, bySize);
  const depth = extent(forest.descendants().map((node) => node.depth))[1];
  if (forest.leaves().length <= 1.5 * depth + 1) return inColumns(forest, nodes.length);
  if (forest.children?.length !== 1) return inCircle(forest, nodes.length);
  const centred = spanningForest(nodes, graph, [centreOf(forest), ...bySize]);
  return inCircle(centred, nodes.length);
}

/** Grows a tree from each start that is not yet reached. */
function spanningForest(nodes: Spot[], { neighbours }: Graph, starts: number[]): HierarchyNode<number> {
  // Linked by hand: hierarchy() takes quadratic time on a long path.
  const top = hierarchy<number>(ABOVE_ALL);
  const reached = new Uint8Array(nodes.length);
  const hang = (place: number, parent: HierarchyNode<number>): HierarchyNode<number> => {
    const child = Object.assign(hierarchy(place), { parent, depth: parent.depth + 1 });
    parent.children ??= [];
    parent.children.push(child);
    reached[place] = 1;
    return child;
  };
  for (const start of starts) {
    if (reached[start]) continue;
    const queue = [hang(start, top)];
    for (const parent of queue) {
      if (nodes[parent.data].isLeaf && parent.data !== start) continue;
      for (const next of neighbours[parent.data]) if (!reached[next]) queue.push(hang(next, parent));
    }
  }
  return top;
}

/** The deepest node with more than half of the tree under it. */
function centreOf(forest: HierarchyNode<number>): number {
  const half = (forest.sum(() => 1).value as number) / 2;
  const heavy = forest.descendants().filter((node) => (node.value as number) > half);
  return Math.max(0, heavy[heavy.length - 1].data);
}

function inColumns(forest: HierarchyNode<number>, size: number): Points {
  const placed = tree<number>()
    .nodeSize([1, 1])
    .separation(() => 1)(forest);
  const [top, bottom] = extent(placed.descendants().map((node) => node.x));
  const depth = extent(placed.descendants().map((node) => node.depth))[1];
  const rowHeight = Math.min(Math.max(depth / ASPECT / Math.max(bottom - top, 1), 0.7), Math.max(2, depth / 12));
  return pointsOf(placed, size, (node) => [node.depth, node.x * rowHeight]);
}

function inCircle(forest: HierarchyNode<number>, size: number): Points {
  const placed = tree<number>()
    .size([2 * Math.PI, 1])
    .separation((a) => 1 / a.depth)(forest);
  const centreDepth = forest.children?.length === 1 ? 1 : 0;
  return pointsOf(placed, size, ({ x: angle, depth }) => {
    const radius = depth === centreDepth ? 0 : depth - centreDepth + 0.4;
    return [-radius * Math.cos(angle) * 1.2, -radius * Math.sin(angle)];
  });
}

function pointsOf(
  placed: HierarchyPointNode<number>,
  size: number,
  at: (node: HierarchyPointNode<number>) => [number, number],
): Points {
  const [x, y] = [new Float64Array(size), new Float64Array(size)];
  for (const node of placed) if (node.data !== ABOVE_ALL) [x[node.data], y[node.data]] = at(node);
  return { x, y };
}
