// All that differs between a batch on a network and one on a grid.
import type { Header, Reply } from "../core/wire.ts";

/** For a network, the changes to its base. A grid has no base, and its patch is the whole column of its call. */
export type Patch = Float64Array;

/** What a worker needs of the base network. */
export interface Base {
  bytes: Uint8Array;
  nodes: number;
  edges: number;
}

/** One scenario, read and checked. */
export interface Task<Answer> {
  patch: Patch;
  /** Throws if the reply is an error. */
  decode(reply: Reply): Answer;
  /** The request for a Worker. `more` is added to the batch's options. */
  body(more?: object): string;
}

/** A snapshot of the base and the options. */
export interface Study<Answer> {
  /** The key of an answer in its result. */
  noun: "solution" | "plan";
  /** The number of nodes and edges of a network that takes as much memory. */
  size: number;
  /** What the patches apply to. Without it, each is the whole input of its call. */
  base?: Base;
  header: Header;
  /** Throws if the scenario is bad. */
  read(scenario: unknown): Task<Answer>;
  route: "/solve" | "/plan";
  /** Restores what JSON cannot carry. */
  revive(json: object): Answer;
}

/** How many scenarios each worker or request may be ahead of the reader: fewer where each result is large. */
export function lookAhead({ size }: Study<unknown>): number {
  return Math.max(2, Math.min(64, Math.floor(500_000 / (size + 1))));
}
