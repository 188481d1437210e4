import { tidySum } from "../decimal.ts";
import type { Warnings } from "../messages.ts";
import { append, type Branch, type Bus, conducts, type Grid } from "./grid.ts";
import { Zones } from "./zones.ts";

/** Leaves one conducting branch between two buses. An open tie beside it stays a branch of its own. */
export function mergeParallel({ buses, branches }: Grid, warnings: Warnings): Branch[] {
  const order = new Map(buses.map((bus, index) => [bus, index]));
  const groups = new Map<string, Branch[]>();
  for (const branch of branches) {
    const [a, b] = [order.get(branch.from) as number, order.get(branch.to) as number];
    if (a === b) warnings.addItem("Branches from a bus to itself are left out", branch.id);
    else append(groups, `${Math.min(a, b)} ${Math.max(a, b)} ${conducts(branch) || branch.state}`, branch);
  }
  return [...groups.values()].map((group) => {
    if (group.length === 1) return group[0];
    const ids = [...new Set(group.map(({ id }) => id))];
    const id = ids.length > 3 ? `${ids[0]} + ${ids.length - 1} more` : ids.join(" + ");
    warnings.addItem("Parallel branches are merged, and their ratings added", id);
    const state = group.some((branch) => branch.state === "fixed") ? "fixed" : group[0].state;
    return { ...group[0], id, state, rating: tidySum(group.map(({ rating }) => rating)) };
  });
}

/** No choice of switches could make such a loop radial, so its weakest branch becomes an open tie. */
export function openFixedLoops(branches: Branch[], warnings: Warnings): void {
  const zones = new Zones();
  const fixed = branches.filter(({ state }) => state === "fixed");
  // Comparing, as subtracting two unlimited ratings gives NaN.
  fixed.sort((a, b) => Number(a.rating < b.rating) - Number(a.rating > b.rating));
  for (const branch of fixed) {
    if (zones.join(branch.from, branch.to)) continue;
    branch.state = "open";
    warnings.addItem("A loop with no switch is opened at its weakest branch", branch.id);
  }
}

/**
 * The model feeds every node, so one spare busbar would make a whole grid infeasible. A part with no demand and no
 * supply is therefore fed through one of its ties, or else left out. Returns the buses to leave out.
 */
export function settleDeadParts(grid: Grid, demands: Map<Bus, number>, warnings: Warnings): Set<Bus> {
  if (grid.supplies.length === 0) {
    warnings.add("The file has no grid connection or generator in service, so nothing can be supplied.");
    return new Set();
  }
  const zones = new Zones(grid.branches.filter(conducts));
  const live = new Set(grid.supplies.map(({ bus }) => zones.of(bus)));
  const loaded = new Set(grid.buses.filter((bus) => demands.get(bus) !== 0).map((bus) => zones.of(bus)));
  const ties = new Map<Bus, Branch[]>();
  for (const tie of grid.branches.filter(({ state }) => state === "open")) {
    for (const end of [tie.from, tie.to]) append(ties, zones.of(end), tie);
  }
  const kept = new Set([...live, ...loaded]);
  for (const zone of kept) {
    for (const tie of ties.get(zone) ?? []) {
      const spare = [zones.of(tie.from), zones.of(tie.to)].find((end) => !kept.has(end));
      if (!spare) continue;
      kept.add(spare);
      tie.state = "closed";
      warnings.addItem("Every bus must be fed, so open ties to spare buses with no demand are read as closed", tie.id);
    }
  }
  const dead = new Set<Bus>();
  for (const bus of grid.buses) {
    const demand = demands.get(bus) ?? 0;
    if (!kept.has(zones.of(bus))) {
      dead.add(bus);
      warnings.addItem("Buses with no demand and no way to a source are left out", bus.id);
    } else if (demand > 0 && !live.has(zones.of(bus))) {
      warnings.addItem("As stored, some demand has no way to a source", bus.id, demand);
    }
  }
  return dead;
}
