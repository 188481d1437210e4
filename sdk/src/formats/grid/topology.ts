import type { Bus, Grid } from "../../core/grid/types.ts";
import { append } from "../../core/groups.ts";
import type { Warnings } from "../messages.ts";
import { conducts, type Link, mergeParallel, numberTwins } from "./links.ts";
import type { Power } from "./power.ts";
import { Zones } from "./zones.ts";

/** The links of the network, under their ids there. No option changes them. */
export function networkLinks(grid: Grid, single: Link[], buses: Map<string, Bus>, warnings: Warnings): Link[] {
  const links = mergeParallel(single, buses, warnings);
  openFixedLoops(links, warnings);
  numberTwins(links, [...buses.keys(), ...[...grid.sources, ...(grid.generators ?? [])].map(({ id }) => id)]);
  return links;
}

/** No choice of switches could make such a loop radial, so its weakest link becomes an open tie. */
function openFixedLoops(links: Link[], warnings: Warnings): void {
  const zones = new Zones();
  const fixed = links.filter(({ state }) => state === "fixed");
  // Comparing, as subtracting two unlimited ratings gives NaN.
  fixed.sort((a, b) => Number(a.rating < b.rating) - Number(a.rating > b.rating));
  for (const link of fixed) {
    if (zones.join(link.from, link.to)) continue;
    link.state = "open";
    warnings.addItem(
      "A loop with no switch stays closed in the grid, where its flows differ. Only the model opens it, at its weakest branch",
      link.id,
    );
  }
}

/**
 * The model feeds every node, so one spare busbar would make a whole grid infeasible. A part with no consumer and no
 * supply is therefore fed through one of its ties, or else left out. Returns the buses of both kinds.
 */
export function settleDeadParts(
  links: Link[],
  { supplies, demands, consumers }: Power,
  warnings: Warnings,
): { spare: Set<Bus>; dead: Set<Bus> } {
  const [spare, dead] = [new Set<Bus>(), new Set<Bus>()];
  if (supplies.length === 0) {
    warnings.add("The file has no grid connection or generator in service, so nothing can be supplied.");
    return { spare, dead };
  }
  const zones = new Zones(links.filter(conducts));
  const live = new Set(supplies.map(({ bus }) => zones.of(bus)));
  const ties = new Map<Bus, Link[]>();
  for (const tie of links.filter(({ state }) => state === "open")) {
    for (const end of [tie.from, tie.to]) append(ties, zones.of(end), tie);
  }
  const connected = supplies.filter(({ gridConnection }) => gridConnection).map(({ bus }) => bus);
  const needed = new Set([...connected, ...consumers].map((bus) => zones.of(bus)));
  const kept = new Set([...live, ...needed]);
  for (const zone of kept) {
    for (const tie of ties.get(zone) ?? []) {
      const beyond = [zones.of(tie.from), zones.of(tie.to)].find((end) => !kept.has(end));
      if (!beyond) continue;
      kept.add(beyond);
      tie.state = "spare";
      warnings.addItem(
        "The model feeds even spare buses with no demand. An action closes their open ties where needed, though these are read as closed",
        tie.id,
      );
    }
  }
  for (const [bus, demand] of demands) {
    if (!kept.has(zones.of(bus))) {
      dead.add(bus);
      warnings.addItem("Buses with no demand and no way to a source are left out", bus.id);
    } else if (!needed.has(zones.of(bus))) {
      spare.add(bus);
    } else if (consumers.has(bus) && !live.has(zones.of(bus))) {
      warnings.addItem("As stored, some demand has no way to a source", bus.id, demand);
    }
  }
  return { spare, dead };
}
