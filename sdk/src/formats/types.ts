import type { Network, Scenario } from "../core/types.ts";

/** `"csv"` covers tables with any delimiter. */
export type Format = "json" | "pandapower" | "matpower" | "csv";

export interface NamedFile {
  /** Used in messages only: the format is recognised from the content. */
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

export interface ReadOptions extends TextOptions {
  /** Default: recognised from the content. */
  format?: Format;
  /** Overrides the capacity of every grid connection. In our own JSON and in tables, that is every source. */
  sourceCapacity?: number;
  /** What becomes of static generation. Default `"net"`: it is taken off its bus's demand. */
  generators?: "net" | "sources" | "ignore";
}

export interface ReadResult {
  network: Network;
  format: Format;
  /** What was assumed, changed or left out. */
  warnings: string[];
}

export interface Profiles {
  /** One for each time step, in the order of the rows. */
  scenarios: Scenario[];
  warnings: string[];
}
