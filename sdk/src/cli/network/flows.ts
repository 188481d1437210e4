import type { Flows, Loads, Network, Node } from "gridbalance";
import { demandOf, percent, plural, tidySum } from "gridbalance/report";
import { limitNote, shortPercent } from "../figures.ts";
import { BAR, DETAIL, FIGURE, LABEL, labelBeside, NAME, toneOf } from "../terminal/columns.ts";
import type { Cell, Page } from "../terminal/page.ts";
import { amount } from "./figures.ts";

const MOST_SOURCES = 20;
const LOWEST = 5;
const MOST_TIGHT = 5;

/** A network, as a report looks things up in it. */
export class Catalogue {
  readonly network: Network;
  readonly #nodes: Map<string, Node>;
  readonly #backups: Set<string>;

  constructor(network: Network, backups: readonly string[] = []) {
    this.#backups = new Set(backups);
    this.network = network;
    this.#nodes = new Map(network.nodes.map((node) => [node.id, node]));
  }

  node(id: string): Node | undefined {
    return this.#nodes.get(id);
  }

  isBackup(id: string): boolean {
    return this.#backups.has(id);
  }

  /** The sources that the objective and the three figures are about. */
  balanced({ sources }: Loads): Loads["sources"] {
    return sources.filter(({ id }) => !this.isBackup(id));
  }

  idleIn(loads: Loads): number {
    return this.balanced(loads).filter(({ output }) => output === 0).length;
  }

  capacity(id: string): number | undefined {
    const node = this.node(id);
    return node?.type === "sink" ? undefined : (node?.capacity ?? undefined);
  }

  label(id: string): Cell {
    return { text: labelBeside(id, this.node(id)?.label), style: "dim" };
  }
}

export function totalDemand({ nodes }: Network): number {
  return tidySum(nodes.map(demandOf));
}

export function describeNetwork(network: Network): string {
  const counts = { source: 0, switch: 0, sink: 0 };
  for (const { type } of network.nodes) counts[type]++;
  const parts = `${plural(counts.source, "source")}, ${plural(counts.switch, "switch", "switches")} and ${plural(counts.sink, "sink")}`;
  return `${parts}, with a demand of ${amount(totalDemand(network))}.`;
}

export function addRange(page: Page, catalogue: Catalogue, flows: Flows): void {
  const { minLoad, maxLoad, loadReserve, fractions } = flows;
  if (catalogue.balanced(flows).length > 1) {
    page.say(
      `Loads run from ${shortPercent(minLoad)} to ${shortPercent(maxLoad)}: a reserve of ${shortPercent(loadReserve)}.`,
    );
  }
  if (fractions)
    page.say(`Exactly: lowest ${fractions.minLoad}, highest ${fractions.maxLoad}, reserve ${fractions.loadReserve}.`);
}

/** The backups first, then the highest. With `before`, each load stands beside the one as stored. */
export function addSources(page: Page, catalogue: Catalogue, { sources }: Loads, before?: Loads): void {
  if (sources.length === 0) return;
  const earlier = new Map(before?.sources.map(({ id, load }) => [id, load]));
  const rankOf = ({ id }: { id: string }): number => Number(catalogue.isBackup(id));
  const sorted = sources.toSorted((a, b) => rankOf(b) - rankOf(a) || b.load - a.load);
  const isCut = page.some(sorted, MOST_SOURCES).length < sorted.length;
  // Two of the objectives are about the lowest loads.
  const shown = isCut ? [...sorted.slice(0, MOST_SOURCES - LOWEST), ...sorted.slice(-LOWEST)] : sorted;
  const cut = isCut ? ` (the ${MOST_SOURCES - LOWEST} highest and the ${LOWEST} lowest)` : "";
  page.heading(`Source loads${before ? ", before and after" : ""}${cut}`);
  page.table(
    [NAME, BAR, FIGURE, FIGURE, DETAIL, LABEL],
    shown.map(({ id, load, output }) => {
      const was = earlier.get(id);
      return [
        id,
        { bar: load, style: toneOf(load) },
        was === undefined ? "" : { text: `${percent(was)} →`, style: was > 1 ? "red" : "dim" },
        percent(load),
        `${amount(output)} of ${amount(catalogue.capacity(id) ?? 0)}${catalogue.isBackup(id) ? ", backup" : ""}`,
        catalogue.label(id),
      ];
    }),
  );
  page.countRest(sources.length, shown.length);
}

/** The switches and edges that are nearest to their capacity. */
export function addTightest(page: Page, catalogue: Catalogue, flows: Flows, utilization = 1): void {
  const rated: { id?: string; name: string; flow: number; capacity: number }[] = [];
  for (const { id, flow } of flows.switches) {
    const capacity = catalogue.capacity(id);
    if (capacity && flow > 0) rated.push({ id, name: id, flow, capacity });
  }
  for (const [i, { from, to, flow }] of flows.orientation.entries()) {
    const { capacity } = catalogue.network.edges[i];
    if (capacity && flow > 0) rated.push({ name: `${from} → ${to}`, flow, capacity });
  }
  if (rated.length === 0) return;
  rated.sort((a, b) => b.flow / b.capacity - a.flow / a.capacity);
  page.heading(`Tightest switches and edges${limitNote(utilization)}`);
  page.table(
    [NAME, BAR, FIGURE, DETAIL, LABEL],
    page
      .some(rated, MOST_TIGHT)
      .map(({ id, name, flow, capacity }) => [
        name,
        { bar: flow / capacity, style: toneOf(flow / capacity / utilization) },
        percent(flow / capacity),
        `${amount(flow)} of ${amount(capacity)}`,
        id === undefined ? "" : catalogue.label(id),
      ]),
  );
}
