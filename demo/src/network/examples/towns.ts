import type { Edge, Network } from "gridbalance";
import type { ShapedNode } from "./day.ts";
import { seeded } from "./random.ts";

interface Street {
  name: string;
  /** Corners, as "x,y x,y ...". The street starts at a node that exists, and may end at one. */
  route: string;
  /** What stands at each step: `h` homes, `w` a workplace, `s` a closed switch, `t` an open tie. */
  stops: string;
  rating: number;
}

type Source = [name: string, x: number, y: number, capacity: number];

/** Lays streets on a grid, with one node at each step of a route. In kW. */
function town(sources: Source[], streets: Street[], seed: number): Network {
  const random = seeded(seed);
  const nodes: ShapedNode[] = sources.map(([id, x, y, capacity]) => ({ id, type: "source", capacity, x, y }));
  const edges: Edge[] = [];
  const at = (x: number, y: number): ShapedNode | undefined => nodes.find((node) => node.x === x && node.y === y);
  let switches = 0;
  for (const { name, route, stops, rating } of streets) {
    let houses = 0;
    const build = (stop: string, x: number, y: number): ShapedNode => {
      const demand = 10 * Math.round((stop === "w" ? 22 : 8) + random() * 16);
      const node: ShapedNode =
        stop === "s" || stop === "t"
          ? { id: `S${++switches}`, type: "switch", capacity: rating, ...(stop === "t" && { open: true }), x, y }
          : { id: `${name} ${++houses}`, type: "sink", demand, profile: stop === "w" ? "work" : "home", x, y };
      nodes.push(node);
      return node;
    };
    const ids = steps(route).map(([x, y], step) => (at(x, y) ?? build(stops[step - 1], x, y)).id);
    edges.push(...ids.slice(1).map((to, step) => ({ from: ids[step], to, capacity: rating })));
  }
  return { nodes, edges };
}

function steps(route: string): number[][] {
  const [start, ...corners] = route.split(" ").map((corner) => corner.split(",").map(Number));
  const points = [start];
  let [x, y] = start;
  for (const [toX, toY] of corners) {
    while (x !== toX || y !== toY) {
      x += Math.sign(toX - x);
      y += Math.sign(toY - y);
      points.push([x, y]);
    }
  }
  return points;
}

/** A tree: one long feeder with a substation at each end and two plants on its branches. */
export function townFeeder(): Network {
  return town(
    [
      ["West substation", 0, 4, 4000],
      ["East substation", 14, 4, 3150],
      ["Biogas plant", 6, 9, 1600],
      ["Hydro plant", 11, 0, 1250],
    ],
    [
      { name: "High Street", route: "0,4 14,4", stops: "shhshwshshhsh", rating: 3200 },
      { name: "Farm Road", route: "5,4 5,8 6,9", stops: "hshh", rating: 1600 },
      { name: "Mill Lane", route: "8,4 8,2 10,0 11,0", stops: "hshw", rating: 1250 },
      { name: "Church Walk", route: "2,4 2,7 1,8", stops: "hhhh", rating: 1000 },
      { name: "Station Road", route: "3,4 3,2 5,0", stops: "swwh", rating: 1250 },
      { name: "Park Row", route: "11,4 11,6 13,8", stops: "shhh", rating: 1000 },
      { name: "Orchard Way", route: "5,7 8,7", stops: "hhh", rating: 800 },
      { name: "Quay", route: "13,4 13,2", stops: "wh", rating: 800 },
    ],
    11,
  );
}

/** Three substations joined by rings. The open ties date from before the town grew to the north. */
export function townRings(): Network {
  return town(
    [
      ["North substation", 8, 11, 5500],
      ["West substation", 0, 3, 7000],
      ["East substation", 17, 3, 6300],
    ],
    [
      { name: "Castle Road", route: "8,11 3,11 0,8 0,3", stops: "hhshhshhthhh", rating: 3200 },
      { name: "Hill Road", route: "8,11 14,11 17,8 17,3", stops: "hhshhhshhthhh", rating: 3200 },
      { name: "Market Street", route: "8,11 8,3", stops: "whshwshw", rating: 3600 },
      { name: "High Street", route: "0,3 8,3", stops: "hwshwth", rating: 3600 },
      { name: "Station Road", route: "17,3 8,3", stops: "hhshwhth", rating: 3600 },
      { name: "Harbour Road", route: "0,3 3,0 14,0 17,3", stops: "hhwswwhshthwshhh", rating: 2800 },
      { name: "Church Walk", route: "8,7 5,7 4,6 4,3", stops: "hhhthh", rating: 2500 },
      { name: "Park Row", route: "12,11 12,8", stops: "hhh", rating: 1000 },
      { name: "Mill Lane", route: "13,3 13,5 14,6", stops: "hwh", rating: 1250 },
      { name: "School Lane", route: "4,11 4,9", stops: "hw", rating: 800 },
    ],
    7,
  );
}
