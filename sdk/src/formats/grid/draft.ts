import { GridbalanceError } from "../../core/error.ts";
import type { Grid } from "../../core/grid/types.ts";
import { type TextFile, unreadable, type Warnings } from "../messages.ts";

/** What a plan changes in a grid. */
export interface Changes {
  /** Whether each switch that is operated ends open, by its id. */
  open: Map<string, boolean>;
  /** The branches and sources to take out of service. */
  lost: Set<string>;
}

/** Replaces a part of a decoded file. The old and the new text are both ASCII. */
export interface Edit {
  file: TextFile;
  start: number;
  end: number;
  text: string;
}

export function unwritable(file: { name: string }, cause: string, line?: number): GridbalanceError {
  return unreadable(file, `The plan cannot be written into this file. ${cause}`, line);
}

/** What the reader of a format returns. */
export interface GridReading {
  grid: Grid;
  /** A fault in figures that only a power flow needs. The grid then lacks them, and serves only to derive a network. */
  fault?: GridbalanceError | undefined;
  /** The edits that make the changes in the file. Absent where `writePlan` cannot write the format. */
  edit?: ((changes: Changes) => Edit[]) | undefined;
}

/** A grid while it is read. */
export class Draft {
  readonly grid: Required<Grid> = {
    format: "gridbalance-grid",
    version: 1,
    buses: [],
    branches: [],
    sources: [],
    loads: [],
    generators: [],
    shunts: [],
  };
  fault: GridbalanceError | undefined;
  readonly warnings: Warnings;
  readonly gridWarnings: Warnings;
  readonly networkWarnings: Warnings;

  constructor(warnings: Warnings) {
    this.warnings = warnings;
    this.gridWarnings = warnings.for("grid");
    this.networkWarnings = warnings.for("network");
  }

  /** Reads figures that only a power flow needs. A fault in them is kept, so that it does not cost the network. */
  electrical<Figures>(read: () => Figures): Figures | undefined {
    if (this.fault) return undefined;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof GridbalanceError)) throw error;
      this.fault = error;
      return undefined;
    }
  }

  finish(): GridReading {
    const { grid, fault } = this;
    for (const { id, from, to } of grid.branches) {
      if (from === to) this.warnings.addItem("Branches from a bus to itself are left out", id);
    }
    grid.branches = grid.branches.filter(({ from, to }) => from !== to);
    return { grid, fault };
  }
}

/** Joins the parts of an element without the keys that are undefined, so that a grid is plain JSON. */
export function element<Item extends object>(item: Item, ...more: (Partial<Item> | undefined)[]): Item {
  const joined: Partial<Item> = {};
  for (const part of [item, ...more]) {
    for (const key in part) if (part[key] !== undefined) joined[key] = part[key];
  }
  return joined as Item;
}

/** Gives a name back as it is the first time, and then with a number: "branch 1-2 (2)". */
export function idMaker(): (name: string) => string {
  const uses = new Map<string, number>();
  const unique = (name: string): string => {
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : unique(`${name} (${use})`);
  };
  return unique;
}

/** Leaves a figure out where it has its default. */
export function unless(usual: number, value: number | undefined): number | undefined {
  return value === usual ? undefined : value;
}

export function positive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 && value < Infinity ? value : undefined;
}

/** Leaves out a capacity that is unlimited. */
export function limit(capacity: number | undefined): { capacity?: number } {
  return capacity === undefined || capacity === Infinity ? {} : { capacity };
}

export const STAY_OUT = "Branches that are off and have no switch stay out of service";
export const EVERY_LINE_SWITCHES =
  "The file has no switches on lines, so every line counts as one, and those out of service are the ties.";
