import type { Supply } from "gridbalance";
import { percent } from "gridbalance/report";
import { FIGURE, NAME } from "../terminal/columns.ts";
import type { Page } from "../terminal/page.ts";
import { amount } from "./figures.ts";

const MOST_SUPPLIES = 40;

/** Each consumer's sources, the largest first. */
export function addSupplies(page: Page, supplies: Supply[] | undefined): void {
  if (!supplies) return;
  if (supplies.length === 0) page.hint("No consumer that was traced draws anything.");
  const bySink = new Map<string, Supply[]>();
  for (const supply of supplies) {
    if (!bySink.has(supply.sink)) bySink.set(supply.sink, []);
    bySink.get(supply.sink)?.push(supply);
  }
  const rows = [...bySink.values()].flatMap((own) => {
    const demand = own.reduce((sum, each) => sum + each.amount, 0);
    return own.sort((a, b) => b.amount - a.amount).map((each, i) => ({ ...each, demand, isFirst: i === 0 }));
  });
  const columns = [
    { ...NAME, title: "consumer" },
    { ...NAME, title: "from" },
    { ...FIGURE, title: "amount" },
    { ...FIGURE, title: "of its demand", spare: 1 },
  ];
  page.rows("Who supplies whom", rows, MOST_SUPPLIES, columns, (row) => [
    row.isFirst ? row.sink : "",
    row.source,
    amount(row.amount),
    percent(row.amount / row.demand),
  ]);
}
