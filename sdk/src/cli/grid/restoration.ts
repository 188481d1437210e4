import type { DarkPart, Plan, Restoration } from "gridbalance";
import { power, shedBy, tidySum } from "gridbalance/report";
import { withFlags } from "../flags.ts";
import type { Page } from "../terminal/page.ts";

const MOST_PARTS = 10;
const MOST_BUSES = 30;
const NAMED_IN_MESSAGE = 3;

/** The first lines of a report: what comes back, what does not, and what of that is proved. */
export function addRestored(page: Page, plan: Plan, restoration: Restoration): void {
  const { lost, before, after } = plan;
  const shed = shedBy(plan);
  const stays = darkBefore(restoration);
  const cause = lost.length > 0 ? `With ${lost.join(", ")} lost` : "As stored";
  const restored = tidySum([before.unsupplied, -stays]);
  if (before.unsupplied === 0) page.say(`${cause}, no consumer loses supply.`, "bold");
  else {
    const part = stays === 0 ? "All of it" : restored > before.unsupplied * 1e-9 ? power(restored) : undefined;
    const result = part ? `${part} comes back` : "None of it comes back";
    page.say(`${cause}, ${power(before.unsupplied)} has no supply. ${result}.`, "bold");
  }
  if (shed > 0) page.say(`To keep the limits, the plan switches off ${power(shed)} that still has supply.`, "red");
  if (after.unsupplied === 0) return;
  const more = power(restoration.bound - restoration.supplied);
  const proof = restoration.proved
    ? "It is proved that no plan within the limits supplies more."
    : `That is not proved to be the least: another plan might supply up to ${more} more.`;
  page.say(`${power(after.unsupplied)} is left dark. ${proof}`);
}

function darkBefore({ dark }: Restoration): number {
  return tidySum(dark.flatMap(({ demand, shed }) => [demand, -shed]));
}

/** Parts with consumers that the plan itself switches off come first, and are never left out. */
export function addDarkParts(page: Page, { dark }: Restoration): void {
  const parts = dark.filter(({ demand }) => demand > 0).sort((a, b) => b.shed - a.shed || b.demand - a.demand);
  const most = Math.max(MOST_PARTS, parts.filter(({ shed }) => shed > 0).length);
  page.list("Left dark", parts, most, (shown) => {
    for (const part of shown) addPart(page, part);
  });
}

function addPart(page: Page, { buses, shed, message }: DarkPart): void {
  page.item(withFlags(message), shed > 0 ? "red" : undefined);
  // The message names the first few. Whoever is switched off on purpose is named further.
  if (buses.length <= NAMED_IN_MESSAGE) return;
  const named = page.some(buses, shed > 0 ? MOST_BUSES : 0);
  if (named.length === 0) return;
  page.say(`Its buses: ${named.join(", ")}`, "dim", 4);
  page.countRest(buses.length, named.length);
}
