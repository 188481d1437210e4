import { GridbalanceError } from "gridbalance";
import { grouped, plural } from "gridbalance/report";
import type { Page } from "../terminal/page.ts";
import { safeJson } from "../terminal/text.ts";

export const MOST_ROWS = 100;

/** As in "24 steps: 4 infeasible, 20 fully supplied." The parts add up to the whole. */
export function sayTally(page: Page, noun: string, parts: [count: number, what: string][]): void {
  const total = parts.reduce((sum, [count]) => sum + count, 0);
  const said = parts.filter(([count]) => count > 0).map(([count, what]) => `${grouped(count)} ${what}`);
  page.say(`${plural(total, noun)}${said.length > 0 ? ": " : ""}${said.join(", ")}.`, "bold");
}

export function errorRecord(result: { error: Error }): string {
  const { error } = result;
  const details = error instanceof GridbalanceError ? { code: error.code, path: error.path, nodes: error.nodes } : {};
  return safeJson({ ...result, error: { message: error.message, ...details } });
}
