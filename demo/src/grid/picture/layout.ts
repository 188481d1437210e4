import { quadtree } from "d3-quadtree";
import { graphOf, type Spot } from "../../shared/picture/graph.ts";
import { type Layout, layoutOf } from "../../shared/picture/layout.ts";
import { type Drawing, isOpenAsStored } from "../model/drawing.ts";

/** How far apart branches in parallel bow, as a part of their length. */
const BOW = 0.35;
/** How far a source stands from its bus at most, as a part of the usual distance between buses. */
const SOURCE_REACH = 0.7;

/** Lays out the buses and sources, and puts each branch's node between its ends. */
export function gridLayoutOf({ grid, elements: nodes, links, busPlace }: Drawing): Layout {
  const ends = grid.branches.map(({ from, to }) => [busPlace.get(from), busPlace.get(to)] as [number, number]);
  // Without the open branches, a grid that has no coordinates is laid out along its feeders.
  const closed = ends.filter((_, branch) => !isOpenAsStored(grid.branches[branch]));
  const spots = nodes.flatMap(({ id, kind, item }): Spot[] => {
    if (kind === "bus") return [{ id, x: item.x, y: item.y }];
    return kind === "source" ? [{ id, supply: item.maxMw ?? Infinity }] : [];
  });
  const lines = closed.map(([a, b]) => ({ from: nodes[a].id, to: nodes[b].id }));
  const skeleton = layoutOf(spots, [...lines, ...links.slice(2 * ends.length)]);
  const [x, y, room] = [skeleton.x, skeleton.y, skeleton.room].map((values) =>
    Float64Array.from(nodes, ({ id }) => values[skeleton.placeOf.get(id) ?? -1]),
  );

  // A source has no place of its own, so it keeps close to its bus.
  grid.sources.forEach(({ bus }, index) => {
    const [place, at] = [nodes.length - grid.sources.length + index, busPlace.get(bus) as number];
    const distance = Math.hypot(x[place] - x[at], y[place] - y[at]);
    const part = Math.min(1, (SOURCE_REACH * skeleton.spacing) / distance);
    x[place] = x[at] + (x[place] - x[at]) * part;
    y[place] = y[at] + (y[place] - y[at]) * part;
    room[place] = distance * part;
  });

  const buses = quadtree(
    [...grid.buses.keys()],
    (place) => x[place],
    (place) => y[place],
  );
  const bundles = new Map<string, number[]>();
  ends.forEach((pair, branch) => {
    const key = pair.toSorted().join();
    const bundle = bundles.get(key) ?? [];
    bundle.push(branch);
    bundles.set(key, bundle);
  });
  for (const bundle of bundles.values()) {
    const [a, b] = ends[bundle[0]];
    const [dx, dy] = [x[b] - x[a], y[b] - y[a]];
    const length = Math.hypot(dx, dy);
    // A tie that runs along a feeder would hide behind it, with its switch on one of the buses.
    const isHidden =
      isOpenAsStored(grid.branches[bundle[0]]) &&
      length > 1.5 * skeleton.spacing &&
      buses.find(x[a] + dx / 2, y[a] + dy / 2, 0.55 * skeleton.spacing) !== undefined;
    const detour = isHidden ? skeleton.spacing / length : 0;
    bundle.forEach((branch, turn) => {
      const place = grid.buses.length + branch;
      const aside = (turn - (bundle.length - 1) / 2) * Math.min(BOW, 1 / bundle.length) - detour;
      x[place] = x[a] + dx / 2 - dy * aside;
      y[place] = y[a] + dy / 2 + dx * aside;
      room[place] = length / 2;
    });
  }
  return { ...graphOf(nodes, links), x, y, room, spacing: skeleton.spacing };
}
