import type { Edge, Network } from "gridbalance";
import type { ShapedNode } from "./day.ts";
import { seeded } from "./random.ts";

const NODES = 10_000;
const [WIDTH, HEIGHT] = [170, 130];
const SPACING = 19;
const NEIGHBOURS = [-WIDTH - 1, -WIDTH, -WIDTH + 1, -1, 1, WIDTH - 1, WIDTH, WIDTH + 1];
const CABLES = [50, 100, 200, 400, 800, 1600, 3200, 6400, 12_800];

/** A cell of the map that a line has reached. */
interface Site {
  cell: number;
  parent: number;
  substation: number;
}

/** Substations whose lines spread like roots, joined into one tree where they meet. In kW. */
export function region(): Network {
  const random = seeded(2024);
  const substations = substationCells(random);
  const sites = spread(substations, NODES - (substations.length - 1), random);
  const meetings = meetingPoints(sites, substations.length);
  const demands = sites.map((): number => 2 + Math.floor(random() * 12));
  const trunk = new Set<number>();
  for (let site of meetings.flat()) for (; site >= 0; site = sites[site].parent) trunk.add(site);

  const carried = [...demands];
  for (let site = sites.length - 1; site >= substations.length; site--) carried[sites[site].parent] += carried[site];
  const branches = sites.map(() => 0);
  for (const { parent } of sites) if (parent >= 0) branches[parent]++;
  const ends = new Set(meetings.flat());

  const nodes = sites.map(({ cell, parent }, site): ShapedNode => {
    const jitter = (): number => Math.round(random() * 60);
    const place = { x: (cell % WIDTH) * 100 + jitter(), y: Math.floor(cell / WIDTH) * 100 + jitter() };
    if (parent < 0) {
      const capacity = 100 * Math.ceil(carried[site] / (0.45 + 0.4 * random()) / 100);
      return { id: `Substation ${site + 1}`, type: "source", capacity, ...place };
    }
    if (trunk.has(site) && branches[site] === 1 && !ends.has(site)) return { id: `S${site}`, type: "switch", ...place };
    return {
      id: `N${site}`,
      type: "sink",
      demand: demands[site],
      ...(site % 4 === 0 && { profile: "work" }),
      ...place,
    };
  });
  const edges = sites.flatMap(({ parent }, site): Edge[] => {
    const needed = carried[site] * 1.5 + (trunk.has(site) ? 900 : 0);
    const capacity = CABLES.find((cable) => cable >= needed);
    return parent < 0 ? [] : [{ from: nodes[parent].id, to: nodes[site].id, capacity }];
  });
  meetings.forEach((pair, number) => {
    const [a, b] = pair.map((site) => nodes[site] as Required<ShapedNode>);
    const id = `Link ${number + 1}`;
    nodes.push({ id, type: "switch", capacity: 800, x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
    edges.push({ from: a.id, to: id }, { from: id, to: b.id });
  });
  return { nodes, edges };
}

function substationCells(random: () => number): number[] {
  const cells: number[][] = [];
  for (let attempt = 0; attempt < 400; attempt++) {
    const [angle, radius] = [random() * 2 * Math.PI, Math.sqrt(random())];
    const [x, y] = [WIDTH / 2 + 60 * radius * Math.cos(angle), HEIGHT / 2 + 44 * radius * Math.sin(angle)];
    if (cells.every((other) => Math.hypot(other[0] - x, other[1] - y) > SPACING)) cells.push([x, y]);
  }
  return cells.map(([x, y]) => Math.round(y) * WIDTH + Math.round(x));
}

/** Shortest paths from all the substations at once, over steps of random whole cost. */
function spread(substations: number[], wanted: number, random: () => number): Site[] {
  const sites: Site[] = [];
  const reached = new Set<number>();
  const byCost: Site[][] = [substations.map((cell, substation) => ({ cell, parent: -1, substation }))];
  for (let cost = 0; sites.length < wanted; cost++) {
    for (const site of byCost[cost] ?? []) {
      if (reached.has(site.cell) || sites.length === wanted) continue;
      reached.add(site.cell);
      const parent = sites.push(site) - 1;
      for (const step of NEIGHBOURS) {
        const straight = Math.abs(step) === 1 || Math.abs(step) === WIDTH;
        const next = cost + (straight ? 4 : 8) + Math.floor(random() * (straight ? 40 : 70));
        byCost[next] ??= [];
        byCost[next].push({ cell: site.cell + step, parent, substation: site.substation });
      }
    }
  }
  return sites;
}

/** The first places where two areas touch, enough of them to join all the areas with no loop. */
function meetingPoints(sites: Site[], areas: number): number[][] {
  let group = Array.from({ length: areas }, (_, area) => area);
  const siteAt = new Map<number, number>();
  const meetings: number[][] = [];
  sites.forEach(({ cell, substation }, site) => {
    siteAt.set(cell, site);
    for (const step of NEIGHBOURS) {
      const other = siteAt.get(cell + step) ?? site;
      const [mine, theirs] = [group[substation], group[sites[other].substation]];
      if (mine === theirs) continue;
      group = group.map((joined) => (joined === theirs ? mine : joined));
      meetings.push([site, other]);
    }
  });
  return meetings;
}
