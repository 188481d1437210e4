import type { Grid, GridViolation, PowerFlow, PowerFlowOptions } from "gridbalance";
import { percent, plural, power } from "gridbalance/report";
import { capitalised, limitNote } from "../figures.ts";
import { BAR, DETAIL, FIGURE, LABEL, NAME, toneOf } from "../terminal/columns.ts";
import type { Page } from "../terminal/page.ts";
import { describeGrid, GridCatalogue, labelOf, loadingsOf, voltagesOf } from "./equipment.ts";
import { voltage } from "./figures.ts";

const MOST_VIOLATIONS = 10;
const MOST_LOADINGS = 10;
const MOST_VOLTAGES = 5;
const MOST_LOSSES = 5;
const MOST_SOURCES = 10;
const MINOR_FIGURE = { ...DETAIL, ...FIGURE };
const TWO_FIGURES = [NAME, FIGURE, MINOR_FIGURE, LABEL];

export const NOT_RADIAL = "The grid is not radial: a loop is closed, or two grid connections are joined.";

export function addFlow(page: Page, grid: Grid, flow: PowerFlow, { lost = [], utilization }: PowerFlowOptions): void {
  const outage = lost.length > 0 ? `With ${lost.join(", ")} lost: ` : "";
  page.say(capitalised(`${outage}${describeViolations(flow)}.`), "bold");
  if (flow.converged) {
    const catalogue = new GridCatalogue(grid);
    page.say(`${capitalised(describeState(flow))}.`);
    if (!flow.radial) page.say(NOT_RADIAL);
    addViolations(page, "Violations, worst first", flow.violations);
    addLoadings(page, catalogue, flow, utilization);
    addVoltages(page, catalogue, flow);
    addLosses(page, catalogue, flow);
    addSources(page, catalogue, flow);
  } else for (const { message } of flow.violations) page.say(message, "red");
  page.gap();
  page.say(describeGrid(grid), "dim");
  if (flow.violations.length > 0) {
    page.hint(`gridbalance plan${lost.length > 0 ? ", with the same --lost," : ""} looks for switching that helps.`);
  }
}

/** As in "2 overloads, undervoltage at 14 buses". */
export function describeViolations({ converged, violations, unsupplied }: PowerFlow): string {
  if (!converged) return "the power flow does not converge";
  const count = (wanted: GridViolation["kind"]): number => violations.filter(({ kind }) => kind === wanted).length;
  const parts = [
    count("unsupplied") > 0 && `${power(unsupplied)} without supply`,
    count("overload") > 0 && plural(count("overload"), "overload"),
    count("undervoltage") > 0 && `undervoltage at ${plural(count("undervoltage"), "bus", "buses")}`,
    count("overvoltage") > 0 && `overvoltage at ${plural(count("overvoltage"), "bus", "buses")}`,
  ].filter(Boolean);
  return parts.length > 0 ? parts.join(", ") : "every limit is kept";
}

/** The figures that the flow has. */
export function describeState({ maxLoading, minVoltage, maxVoltage, losses }: PowerFlow): string {
  const loading = Number.isNaN(maxLoading) ? "nothing is rated" : `highest loading ${percent(maxLoading)}`;
  if (Number.isNaN(minVoltage)) return loading;
  return `${loading}, voltages ${minVoltage.toFixed(4)} to ${voltage(maxVoltage)}, losses ${power(losses)}`;
}

export function addViolations(page: Page, heading: string, violations: GridViolation[], most = MOST_VIOLATIONS): void {
  const sentences = violations.map(({ message }) => message);
  page.faults(heading, sentences, most);
}

function addLoadings(page: Page, catalogue: GridCatalogue, flow: PowerFlow, utilization = 1): void {
  const powers = new Map([...flow.branches, ...flow.sources].map(({ id, p }) => [id, Math.abs(p)]));
  const heading = `Highest loadings${limitNote(utilization)}`;
  page.rows(heading, loadingsOf(flow), MOST_LOADINGS, [NAME, BAR, FIGURE, MINOR_FIGURE, LABEL], ({ id, value }) => [
    id,
    { bar: value, style: toneOf(value / utilization) },
    percent(value),
    `${(powers.get(id) ?? 0).toFixed(3)} MW`,
    catalogue.label(id),
  ]);
}

function addVoltages(page: Page, catalogue: GridCatalogue, flow: PowerFlow): void {
  const voltages = voltagesOf(flow).sort((a, b) => Math.abs(b.value - 1) - Math.abs(a.value - 1));
  const outside = new Set(flow.violations.flatMap(({ kind, id }) => (kind.endsWith("voltage") ? [id] : [])));
  page.rows("Voltages furthest from nominal", voltages, MOST_VOLTAGES, TWO_FIGURES, ({ id, value }) => {
    const bus = catalogue.buses.get(id);
    const kilovolts = bus?.kv ? `${(value * bus.kv).toPrecision(4)} kV` : "";
    return [id, { text: voltage(value), style: outside.has(id) ? "red" : undefined }, kilovolts, labelOf(bus)];
  });
}

function addLosses(page: Page, catalogue: GridCatalogue, flow: PowerFlow): void {
  const lossy = flow.branches.filter(({ losses }) => losses > 0).sort((a, b) => b.losses - a.losses);
  page.rows("Highest losses", lossy, MOST_LOSSES, [NAME, FIGURE, LABEL], ({ id, losses }) => {
    return [id, `${(1000 * losses).toFixed(2)} kW`, catalogue.label(id)];
  });
}

function addSources(page: Page, catalogue: GridCatalogue, flow: PowerFlow): void {
  const sources = flow.sources.toSorted((a, b) => Math.abs(b.p) - Math.abs(a.p));
  page.rows("Drawn from the grid connections", sources, MOST_SOURCES, TWO_FIGURES, ({ id, p, q }) => {
    return [id, `${p.toFixed(3)} MW`, `${q.toFixed(3)} Mvar`, catalogue.label(id)];
  });
}
