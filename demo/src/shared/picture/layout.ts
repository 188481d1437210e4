import { quadtree } from "d3-quadtree";
import { filePoints } from "./geography.ts";
import { type Graph, graphOf, type Link, median, type Points, type Spot } from "./graph.ts";
import { tidyPoints } from "./tidy.ts";

export interface Layout extends Graph, Points {
  /** Each node's distance to the nearest other node. */
  room: Float64Array;
  /** The usual distance between nodes. */
  spacing: number;
}

export function layoutOf(nodes: Spot[], edges: Link[]): Layout {
  const graph = graphOf(nodes, edges);
  const { x, y } = filePoints(nodes, graph) ?? tidyPoints(nodes, graph);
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
