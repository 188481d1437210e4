import type { Flows, SwitchingAction } from "gridbalance";
import { plural } from "gridbalance/report";
import { LABEL, MOST_SWITCHES, NAME } from "../terminal/columns.ts";
import type { Page } from "../terminal/page.ts";
import type { Catalogue } from "./flows.ts";

/** The switches that a result opens, beyond the ties that are open as stored. */
export function addSwitchesToOpen(page: Page, catalogue: Catalogue, { switches }: Flows): void {
  if (switches.length === 0) return;
  const isTie = (id: string): boolean => {
    const node = catalogue.node(id);
    return node?.type === "switch" && Boolean(node.open || node.outOfService);
  };
  const open = switches.filter((each) => each.open).map(({ id }) => id);
  const [ties, opened] = [open.filter(isTie), open.filter((id) => !isTie(id))];
  page.heading("Switches to open");
  if (opened.length === 0) page.say("None.", undefined, 2);
  else
    addActionTable(
      page,
      catalogue,
      opened.map((id) => ({ id, action: "open" })),
    );
  if (ties.length === 0) return;
  const shown = page.some(ties, 8);
  const rest = ties.length > shown.length ? ` and ${ties.length - shown.length} more` : "";
  page.say(`Ties that stay open: ${shown.join(", ")}${rest}.`, "dim", 2);
}

export function addActions(page: Page, catalogue: Catalogue, actions: SwitchingAction[]): void {
  page.heading(actions.length === 0 ? "Switching actions" : plural(actions.length, "switching action"));
  if (actions.length === 0) page.say("None: leave the switches as stored.", undefined, 2);
  else addActionTable(page, catalogue, actions);
}

function addActionTable(page: Page, catalogue: Catalogue, actions: SwitchingAction[]): void {
  const shown = page.some(actions, MOST_SWITCHES);
  const neighbours = new Map(shown.map(({ id }): [string, string[]] => [id, []]));
  for (const { from, to } of catalogue.network.edges) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  page.table(
    [{}, NAME, { least: 16, spare: 2 }, LABEL],
    shown.map(({ id, action }) => {
      const ends = neighbours.get(id) ?? [];
      const place =
        ends.length === 2
          ? `between ${ends[0]} and ${ends[1]}`
          : `where ${plural(ends.length, "edge ends", "edges meet")}`;
      return [{ text: action, style: action === "open" ? "yellow" : "green" }, id, place, catalogue.label(id)];
    }),
  );
  page.countRest(actions.length, shown.length);
}
