import type { Bus, Grid } from "../../core/grid/types.ts";
import type { Network, Node } from "../../core/network/types.ts";
import { tidy } from "../decimal.ts";
import { checkNodeCount } from "../limits.ts";
import type { Warnings } from "../messages.ts";
import type { NetworkOptions } from "../types.ts";
import { supplyCapacities } from "./capacity.ts";
import { warnOfSources } from "./cautions.ts";
import { limit } from "./draft.ts";
import { type Link, linksOf, workingBuses } from "./links.ts";
import { powerOf } from "./power.ts";
import { networkLinks, settleDeadParts } from "./topology.ts";

type Position = { x: number; y: number } | undefined;

/** Maps buses to sinks, supplies to sources, and branches to switches or edges. The grid must be sound. */
export function deriveNetwork(grid: Grid, options: NetworkOptions, warnings: Warnings): Network {
  const buses = workingBuses(grid);
  checkNodeCount(buses.size);
  const power = powerOf(grid, buses, options, warnings);
  const single = linksOf(grid, buses);
  const capacities = supplyCapacities(single, power, options.sourceCapacity, warnings);
  const links = networkLinks(grid, single, buses, warnings);
  warnOfSources(links, power, capacities, warnings);
  const { spare, dead } = settleDeadParts(links, power, warnings);

  const network: Network = { nodes: [], edges: [] };
  const taken = new Set(buses.keys());
  for (const [supply, capacity] of capacities) {
    // In a grid, a source may have the id of its bus.
    let id = supply.id;
    while (taken.has(id)) id += SOURCE_SUFFIX;
    taken.add(id);
    // A role says how a source stands to the others.
    const role = capacities.size > 1 && ({ gridRole: supply.gridConnection ? "connection" : "generator" } as const);
    network.nodes.push({ id, type: "source", capacity, ...role, ...caption(supply.label, positionOf(supply.bus)) });
    network.edges.push({ from: id, to: supply.bus.id });
  }
  for (const [bus, demand] of power.demands) {
    if (dead.has(bus)) continue;
    network.nodes.push({
      id: bus.id,
      type: "sink",
      demand,
      ...(spare.has(bus) && SPARE),
      ...caption(bus.label, positionOf(bus)),
    });
  }
  for (const link of links) {
    const { id, from, to } = link;
    if (dead.has(from) || dead.has(to)) continue;
    if (link.state === "fixed") {
      network.edges.push({ from: from.id, to: to.id, ...limit(link.rating) });
    } else {
      network.nodes.push(switchNode(link));
      network.edges.push({ from: from.id, to: id }, { from: id, to: to.id });
    }
  }
  checkNodeCount(network.nodes.length);
  return network;
}

const SPARE = { gridRole: "spare" } as const;
export const SOURCE_SUFFIX = " (source)";

function switchNode(link: Link): Node {
  const [a, b] = [positionOf(link.from), positionOf(link.to)];
  const { state } = link;
  return {
    id: link.id,
    type: "switch",
    ...limit(link.rating),
    ...((state === "open" || state === "locked") && { open: true }),
    ...(state === "locked" && { outOfService: true }),
    ...(state === "spare" && SPARE),
    ...caption(link.branches[0].label, a && b && { x: tidy(a.x / 2 + b.x / 2), y: tidy(a.y / 2 + b.y / 2) }),
  };
}

function positionOf({ x, y }: Bus): Position {
  return typeof x === "number" && typeof y === "number" ? { x, y } : undefined;
}

function caption(label: string | undefined, position: Position): Pick<Node, "label" | "x" | "y"> {
  return { ...(label && { label }), ...position };
}
