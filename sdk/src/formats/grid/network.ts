import type { Network, Node } from "../../core/types.ts";
import { tidy, tidySum } from "../decimal.ts";
import { checkNodeCount } from "../limits.ts";
import type { Warnings } from "../messages.ts";
import type { ReadOptions } from "../types.ts";
import { supplyCapacities } from "./capacity.ts";
import type { Branch, Bus, Grid, Named } from "./grid.ts";
import { mergeParallel, openFixedLoops, settleDeadParts } from "./topology.ts";

/** Maps buses to sinks, supplies to sources, and branches to switches or edges. It uses the grid up. */
export function gridToNetwork(grid: Grid, options: ReadOptions, warnings: Warnings): Network {
  checkNodeCount(grid.buses.length);
  placeStaticGeneration(grid, options.generators ?? "net", warnings);
  const demands = new Map(grid.buses.map((bus) => [bus, netDemand(bus, warnings)]));
  const capacities = supplyCapacities(grid, demands, options.sourceCapacity, warnings);
  grid.branches = mergeParallel(grid, warnings);
  openFixedLoops(grid.branches, warnings);
  const dead = settleDeadParts(grid, demands, warnings);

  const network: Network = { nodes: [], edges: [] };
  const uniqueId = idMaker();
  for (const [supply, capacity] of capacities) {
    network.nodes.push({ id: supply.id, type: "source", capacity, ...caption(supply, supply.bus.position) });
    network.edges.push({ from: supply.id, to: supply.bus.id });
  }
  for (const [bus, demand] of demands) {
    if (!dead.has(bus)) network.nodes.push({ id: bus.id, type: "sink", demand, ...caption(bus, bus.position) });
  }
  for (const branch of grid.branches) {
    const { from, to } = branch;
    if (dead.has(from) || dead.has(to)) continue;
    if (branch.state === "fixed") {
      network.edges.push({ from: from.id, to: to.id, ...capacityOf(branch) });
    } else {
      const id = uniqueId(branch.id);
      network.nodes.push(switchNode(id, branch));
      network.edges.push({ from: from.id, to: id }, { from: id, to: to.id });
    }
  }
  return network;
}

function placeStaticGeneration(grid: Grid, mode: ReadOptions["generators"], warnings: Warnings): void {
  for (const { id, label, bus, output, maximum } of grid.staticGenerators) {
    if (mode === "ignore") {
      const heading = `${output > 0 ? "Static generation" : "Storage or generation that draws power"} is left out, as asked`;
      if (output !== 0) warnings.addItem(heading, id, Math.abs(output));
    } else if (mode === "net" || output < 0) bus.loads.push(-output);
    else if (maximum > 0) grid.supplies.push({ id, label, bus, gridConnection: false, maximum });
    else warnings.addItem("Static generators with no output cannot be sources, and are left out", id);
  }
}

function netDemand(bus: Bus, warnings: Warnings): number {
  const demand = tidySum(bus.loads);
  if (demand >= 0) return demand;
  warnings.addItem("Negative net demand counts as 0, so its surplus is left out", bus.id, -demand);
  return 0;
}

function switchNode(id: string, branch: Branch): Node {
  const [a, b] = [branch.from.position, branch.to.position];
  return {
    id,
    type: "switch",
    ...capacityOf(branch),
    ...(branch.state !== "closed" && { open: true }),
    ...(branch.state === "locked" && { outOfService: true }),
    ...caption(branch, a && b && { x: tidy(a.x / 2 + b.x / 2), y: tidy(a.y / 2 + b.y / 2) }),
  };
}

function capacityOf({ rating }: Branch): { capacity?: number } {
  return Number.isFinite(rating) ? { capacity: rating } : {};
}

function caption({ label }: Named, position: Bus["position"]): Pick<Node, "label" | "x" | "y"> {
  return { ...(label && { label }), ...position };
}

/** A MATPOWER branch is named by its buses, so an open one beside a closed one needs a number. */
function idMaker(): (id: string) => string {
  const uses = new Map<string, number>();
  return (id) => {
    const use = (uses.get(id) ?? 0) + 1;
    uses.set(id, use);
    return use === 1 ? id : `${id} (${use})`;
  };
}
