import type { PowerFlow } from "gridbalance";
import { percent, plural } from "gridbalance/report";
import { MOST_ROWS, sayTally } from "../batch/report.ts";
import { FIGURE } from "../terminal/columns.ts";
import type { Cell, Page } from "../terminal/page.ts";
import { describeState } from "./flow-report.ts";
import { isRestored, type Outage, type Restored } from "./outage.ts";

const MOST_FAILURES = 10;

export function addOutages(page: Page, outages: Outage[], intact: PowerFlow): void {
  const planned = outages.filter(isRestored);
  const failed = outages.flatMap((outage) =>
    isRestored(outage) ? [] : `${outage.name}: ${"error" in outage ? outage.error.message : outage.message}`,
  );
  addTally(page, planned, failed.length);
  if (intact.converged) page.say(`With no outage: ${describeState(intact)}.`);
  page.faults("No plan", failed, MOST_FAILURES);
  addTable(page, planned);
  if (planned.length > 0) page.hint("gridbalance plan --lost ID shows one outage. --csv lists the steps of all.");
}

function addTally(page: Page, planned: Restored[], failed: number): void {
  const dark = planned.filter(({ darkDemand }) => darkDemand > 0).length;
  const harmless = planned.filter(({ lostDemand, darkDemand }) => lostDemand + darkDemand === 0).length;
  sayTally(page, "outage", [
    [failed, "with no plan"],
    [dark, "with demand left dark"],
    [planned.length - dark - harmless, "fully restored"],
    [harmless, "with no loss of supply"],
  ]);
  const broken = planned.filter((outage) => outage.broken > 0).length;
  if (broken > 0) page.say(`After ${plural(broken, "plan")}, marked !, a limit is still broken.`, "red");
}

function addTable(page: Page, planned: (Outage & Restored)[]): void {
  const figures = ["lost MW", "dark MW", "actions", "loading", "min pu"].map((title) => ({ ...FIGURE, title }));
  const cause = { title: planned.some(({ dark }) => dark) ? "stopped by" : "", least: 10, spare: 1 };
  const columns = [{ title: "outage", least: 18 }, ...figures, cause];
  page.rows("After restoration, worst first", planned, MOST_ROWS, columns, rowOf);
  const shown = page.some(planned, MOST_ROWS);
  if (shown.some(({ proved }) => !proved)) page.say("≤ marks what is not proved to be the least.", "dim", 2);
  if (shown.some(({ shedDemand }) => shedDemand > 0)) {
    page.say("* includes consumers who still had supply, and are shed to keep the limits.", "dim", 2);
  }
}

function rowOf(outage: Outage & Restored): Cell[] {
  const { name, lostDemand, darkDemand, shedDemand, proved, actions, maxLoading, minVoltage, broken } = outage;
  const dark = `${shedDemand > 0 ? "*" : ""}${proved ? "" : "≤"}${megawatts(darkDemand)}`;
  return [
    broken > 0 ? { text: `! ${name}`, style: "red" } : name,
    megawatts(lostDemand),
    { text: dark, style: darkDemand > 0 ? "red" : "dim" },
    String(actions.length),
    Number.isNaN(maxLoading) ? "" : percent(maxLoading),
    Number.isNaN(minVoltage) ? "" : minVoltage.toFixed(3),
    describeCause(outage),
  ];
}

/** To the kilowatt, but no demand is shown as none. */
function megawatts(demand: number): string {
  return demand > 0 && demand < 0.0005 ? demand.toPrecision(1) : demand.toFixed(3);
}

function describeCause({ dark }: Restored): string {
  if (!dark) return "";
  if (dark.cause === "cut-off") return "no switch";
  if (dark.cause === "max-actions") return "too few actions";
  if (!dark.violation) return "a limit";
  return dark.violation.kind === "overload" ? dark.violation.id : `voltage at ${dark.violation.id}`;
}
