import { extent, type Graph, median, type Points, type Spot } from "./graph.ts";

/** The file's coordinates, with the gaps filled in, or nothing if too few nodes have any. */
export function filePoints(nodes: Spot[], graph: Graph): Points | undefined {
  const points = { x: new Float64Array(nodes.length).fill(NaN), y: new Float64Array(nodes.length).fill(NaN) };
  const { x, y } = points;
  const taken = new Set<string>();
  const known: number[] = [];
  nodes.forEach((node, place) => {
    // A node on top of another is placed like one without coordinates, so that both can be seen.
    if (!Number.isFinite(node.x) || !Number.isFinite(node.y) || taken.has(`${node.x} ${node.y}`)) return;
    taken.add(`${node.x} ${node.y}`);
    [x[place], y[place]] = [node.x as number, -(node.y as number)];
    known.push(place);
  });
  if (known.length < Math.max(2, nodes.length / 5)) return undefined;

  const [left, right] = extent(known.map((place) => x[place]));
  const [top, bottom] = extent(known.map((place) => y[place]));
  const span = Math.max(right - left, bottom - top);
  if (!Number.isFinite(span)) return undefined;
  const inDegrees = span < 1 && Math.abs(left) <= 180 && Math.abs(top) > 10 && Math.abs(top) < 80;
  const squeeze = inDegrees ? Math.cos((top * Math.PI) / 180) : 1;
  for (const place of known) [x[place], y[place]] = [((x[place] - left) / span) * squeeze, (y[place] - top) / span];

  const lengths = graph.from.map((a, edge) => Math.hypot(x[a] - x[graph.to[edge]], y[a] - y[graph.to[edge]]));
  fillGaps(points, graph, known, median(lengths.filter((length) => length > 0)) ?? 0.5 / Math.sqrt(known.length));
  return points;
}

function fillGaps(points: Points, { neighbours }: Graph, known: number[], step: number): void {
  const { x, y } = points;
  const isPlaced = (place: number): boolean => !Number.isNaN(x[place]);
  const spreadFrom = (queue: number[]): void => {
    for (const parent of queue) {
      for (const place of neighbours[parent]) {
        if (isPlaced(place)) continue;
        const anchors = neighbours[place].filter(isPlaced);
        if (anchors.length > 1) {
          x[place] = anchors.reduce((total, anchor) => total + x[anchor], 0) / anchors.length;
          y[place] = anchors.reduce((total, anchor) => total + y[anchor], 0) / anchors.length;
        } else {
          // At a node of very high degree, the golden angle spreads the rest without a search for room.
          const around = neighbours[parent];
          const angle = around.length > 50 ? place * 2.39996 : widestGap(points, parent, around.filter(isPlaced));
          x[place] = x[parent] + 0.7 * step * Math.cos(angle);
          y[place] = y[parent] + 0.7 * step * Math.sin(angle);
        }
        queue.push(place);
      }
    }
  };
  spreadFrom([...known]);
  const below = extent(y.filter((value) => !Number.isNaN(value)))[1] + 2 * step;
  let islands = 0;
  for (let place = 0; place < x.length; place++) {
    if (isPlaced(place)) continue;
    [x[place], y[place]] = [2 * step * islands++, below];
    spreadFrom([place]);
  }
}

/** The direction from `centre` that is furthest from all of its edges. */
function widestGap({ x, y }: Points, centre: number, others: number[]): number {
  const angles = others.map((other) => Math.atan2(y[other] - y[centre], x[other] - x[centre])).sort((a, b) => a - b);
  let [best, widest] = [0, 0];
  angles.forEach((angle, place) => {
    const gap = (angles[place + 1] ?? angles[0] + 2 * Math.PI) - angle;
    if (gap > widest) [best, widest] = [angle + gap / 2, gap];
  });
  return best;
}
