import { quadtree } from "d3-quadtree";
import type { Network } from "gridbalance";
import { filePoints } from "./geography.ts";
import { type Graph, graphOf, median, type Points } from "./graph.ts";
import { tidyPoints } from "./tidy.ts";

export interface Layout extends Graph, Points {
  /** Each node's distance to the nearest other node. */
  room: Float64Array;
  /** The usual distance between nodes. */
  spacing: number;
}

export function layoutOf(network: Network): Layout {
  const graph = graphOf(network);
  const { x, y } = filePoints(network, graph) ?? tidyPoints(network, graph);
  const index = quadtree(
    [...x.keys()],
    (place) => x[place],
    (place) => y[place],
  );
  const room = x.map((_, place) => {
    const nearest = index.remove(place).find(x[place], y[place]);
    index.add(place);
    return nearest === undefined ? 1 : Math.hypot(x[nearest] - x[place], y[nearest] - y[place]);
  });
  return { ...graph, x, y, room, spacing: median([...room].filter((distance) => distance > 0)) ?? 1 };
}
