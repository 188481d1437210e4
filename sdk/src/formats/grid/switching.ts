import { GridbalanceError } from "../../core/error.ts";
import type { PlanAction } from "../../core/grid/results.ts";
import type { Grid } from "../../core/grid/types.ts";
import type { Answer } from "../../core/network/types.ts";
import type { SwitchingAction } from "../../core/types.ts";
import { quote } from "../../core/wording.ts";
import { Warnings } from "../messages.ts";
import { checkGrid } from "./json.ts";
import { type Link, linksOf, workingBuses } from "./links.ts";
import { SOURCE_SUFFIX } from "./network.ts";
import { networkLinks } from "./topology.ts";

/** Options for `powerFlow`. */
export interface Switching {
  /** One for each branch, with the switches to operate. */
  actions: PlanAction[];
  lost: string[];
}

/**
 * Turns an answer of `solve`, on the network of a grid, into what it does to that grid. With the ties kept, that is to
 * open the switches at which supplies meet. `lost` names the nodes that the answer's scenario has lost.
 */
export function switchingOf(
  grid: Grid,
  answer: Partial<Pick<Answer, "actions" | "switches">>,
  lost: readonly string[] = [],
): Switching {
  const { branches, switches } = checkGrid(grid);
  const buses = workingBuses(grid);
  const all = networkLinks(grid, linksOf(grid, buses), buses, new Warnings());
  const links = new Map(all.filter(({ state }) => state !== "fixed").map((link) => [link.id, link]));
  const sources = new Map(grid.sources.map(({ id }) => [buses.has(id) ? id + SOURCE_SUFFIX : id, id]));
  const generators = new Set(grid.generators?.map(({ id }) => (buses.has(id) ? id + SOURCE_SUFFIX : id)));

  const switching: Switching = { actions: [], lost: [] };
  for (const id of lost) {
    const source = sources.get(id);
    if (source !== undefined) switching.lost.push(source);
    else if (!generators.has(id)) switching.lost.push(...linkOf(links, id).branches.map((branch) => branch.id));
  }
  const gone = new Set(lost);
  for (const { id, action } of answer.actions ?? openings(answer)) {
    if (gone.has(id)) continue;
    const link = linkOf(links, id);
    if ((link.state === "closed") !== (action === "open")) continue;
    for (const branch of link.branches) {
      const operated = switches.operated(branches.find(branch.id, 0)).map((k) => switches.index.ids[k]);
      if (operated.length > 0) switching.actions.push({ id: branch.id, action, switches: operated });
    }
  }
  return switching;
}

function openings({ switches = [] }: Partial<Pick<Answer, "switches">>): SwitchingAction[] {
  return switches.filter(({ open }) => open).map(({ id }) => ({ id, action: "open" }));
}

function linkOf(links: Map<string, Link>, id: string): Link {
  const link = links.get(id);
  if (link) return link;
  const message = `The network of this grid has no switch or source ${quote(String(id))}. The answer may be another network's.`;
  throw new GridbalanceError("invalid-option", message, { nodes: [id] });
}
