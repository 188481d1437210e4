import type { GridbalanceError } from "../core/error.ts";
import type { Grid } from "../core/grid/types.ts";
import type { Network, Scenario } from "../core/network/types.ts";

/** `"json"` is our own, of a network or of a grid. `"csv"` covers tables with any delimiter, and in workbooks. */
export type Format = "json" | "pandapower" | "matpower" | "csv";

export interface NamedFile {
  /** Used in messages, and to tell a table of generators or ties from one of loads or lines. */
  name: string;
  data: string | Uint8Array;
}

export type Input = string | Uint8Array | NamedFile[];

export interface TextOptions {
  /** The code page of a file that is not Unicode, such as `"windows-1250"`. Default `"windows-1252"`, with a warning. */
  encoding?: string;
  /** The decimal mark in tables. Needed only for a number such as 1,250 that nothing else in the table explains. */
  decimal?: "point" | "comma";
}

/** What tables of buses and branches may leave unsaid. What a table states itself always holds. */
export interface TableOptions {
  /** The line-to-line voltage of the buses, in kV. */
  nominalVoltage?: number;
  /** The base of values in per unit. */
  baseMva?: number;
  /** The unit of R and X. */
  impedanceUnit?: "ohm" | "ohm-per-km" | "pu";
  /** The unit of loads and generation. */
  powerUnit?: "W" | "kW" | "MW" | "pu";
  /** The bus of the grid connection, or several, as a list or parted by commas. It overrides the tables. */
  sourceBus?: string | number | (string | number)[];
  /**
   * Gives titles that are not known a known one, as `{ Von: "from", Last: "p kW", Nr: "ignore" }`, or a file or sheet
   * all its titles in order, as `{ "lines.csv": ["from", "to", "r", "x"] }`. As text: `"Von=from,lines.csv=from,to,r,x"`.
   */
  columns?: string | Record<string, string | string[]>;
  /** The sheets of a workbook to read, as a list or parted by commas. Default: all that are not hidden. */
  sheets?: string | string[];
}

export interface ReadOptions extends TextOptions, TableOptions {
  /** Default: recognised from the content. */
  format?: Format;
  /** Overrides the capacity of every grid connection. In our own JSON and in tables, that is every source. */
  sourceCapacity?: number;
  /** What becomes of static generation. Default `"net"`: it is taken off its bus's demand. */
  generators?: "net" | "sources" | "ignore";
}

/** The options that shape the network of a grid. */
export type NetworkOptions = Pick<ReadOptions, "sourceCapacity" | "generators">;

export interface ReadResult {
  network: Network;
  format: Format;
  /** What was assumed, changed or left out. */
  warnings: string[];
}

export interface GridResult {
  grid: Grid;
  format: Format;
  /** What was assumed, changed or left out. */
  warnings: string[];
}

/** With neither `grid` nor `gridError`, the file holds only a network. */
export interface NetworkAndGrid extends ReadResult {
  grid?: Grid;
  /** Those of `readGrid`. Some are among the network's too. */
  gridWarnings: string[];
  /** Why a grid that gives a network is no use for a power flow. */
  gridError?: GridbalanceError;
}

export interface Profiles {
  /** One for each time step, in the order of the rows. */
  scenarios: Scenario[];
  warnings: string[];
}
