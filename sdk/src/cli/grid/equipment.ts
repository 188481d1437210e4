import type { Branch, Bus, Equipment, Grid, PowerFlow, Source } from "gridbalance";
import { plural, power, tidySum } from "gridbalance/report";
import { labelBeside } from "../terminal/columns.ts";
import type { Cell } from "../terminal/page.ts";

/** A grid, as a report looks things up in it. */
export class GridCatalogue {
  readonly buses: Map<string, Bus>;
  readonly branches: Map<string, Branch>;
  readonly sources: Map<string, Source>;

  constructor(grid: Grid) {
    this.buses = byId(grid.buses);
    this.branches = byId(grid.branches);
    this.sources = byId(grid.sources);
  }

  /** That of a branch or a source, which share one set of ids. */
  label(id: string): Cell {
    return labelOf(this.branches.get(id) ?? this.sources.get(id));
  }

  /** The id, and the file's own name where that says more. */
  busName(id: string): string {
    const label = labelBeside(id, this.buses.get(id)?.label);
    return label ? `${id} (${label})` : id;
  }
}

function byId<Item extends Equipment>(items: Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

export function labelOf(item: Equipment | undefined): Cell {
  return { text: item ? labelBeside(item.id, item.label) : "", style: "dim" };
}

export function describeGrid({ buses, branches, sources, loads = [], generators = [] }: Grid): string {
  const total = (items: (Equipment & { p: number })[]): number =>
    tidySum(items.map(({ p, outOfService }) => (outOfService ? 0 : p)));
  const parts = `${plural(buses.length, "bus", "buses")}, ${plural(branches.length, "branch", "branches")} and ${plural(sources.length, "grid connection")}`;
  const generation = total(generators) > 0 ? ` and ${power(total(generators))} of generation` : "";
  return `${parts}, with ${power(total(loads))} of load${generation}.`;
}

/** A figure of a power flow, and the equipment that has it. */
export interface Reading {
  id: string;
  value: number;
}

/** Of the rated branches and sources, the highest first. */
export function loadingsOf({ branches, sources }: PowerFlow): Reading[] {
  return [...sources, ...branches]
    .flatMap(({ id, loading }) => (loading === null ? [] : [{ id, value: loading }]))
    .sort((a, b) => b.value - a.value);
}

/** Of the live buses, the lowest first. */
export function voltagesOf({ buses }: PowerFlow): Reading[] {
  return buses
    .flatMap(({ id, voltage }) => (voltage === null ? [] : [{ id, value: voltage }]))
    .sort((a, b) => a.value - b.value);
}
