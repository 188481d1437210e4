import type { SearchOptions, SwitchingAction } from "../types.ts";

/** A graph of sources, switches and sinks. Keys of your own are ignored. */
export interface Network {
  nodes: Node[];
  edges: Edge[];
}

/** What the functions take: they change no network, so a frozen or `as const` one will do. */
export interface ReadonlyNetwork {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
}

export type Node = { id: string; label?: string; x?: number; y?: number } & (
  | {
      type: "source";
      /** 0 is the same as lost: it then counts as a sink. */
      capacity: number;
      /** What it consumes itself, as a house with a roof does. */
      demand?: number;
      /** With `ties: "choose"`, radial operation joins no two connections, and no action leaves a generator alone. */
      gridRole?: "connection" | "generator";
    }
  | {
      type: "switch";
      /** Unlimited when absent. */
      capacity?: number;
      /** A normally open tie. */
      open?: boolean;
      /** Stays open even with `ties: "choose"`. */
      outOfService?: boolean;
      /** It is open in the grid, and closed only for the model to feed spare sinks. An action closes it if need be. */
      gridRole?: "spare";
    }
  | {
      type: "sink";
      demand: number;
      /** No action is taken to supply it, while it has no demand. */
      gridRole?: "spare";
    }
);

/** Undirected; at most one per pair of nodes. */
export interface Edge {
  from: string;
  to: string;
  capacity?: number;
}

/** An edge with a direction. An orientation has one per edge, in any order. */
export interface Arc {
  from: string;
  to: string;
}

export type Objective = "feasible" | "min-max-load" | "max-min-load" | "min-load-reserve";
export type Sharing = "equal" | "none" | "free";

export interface EvaluateOptions extends Pick<SearchOptions, "signal"> {
  /** `"equal"` (default): a node's supplies give equal flows. `"none"`: radial operation. `"free"`, only for `solve`: any flows. */
  sharing?: Sharing | undefined;
  /** The part of their capacity that switches and edges may carry, in (0, 1]. Default 1. */
  utilization?: number | undefined;
  /** Also give the three figures as exact fractions. */
  fractions?: boolean | undefined;
  /** Sources and switches that are out, as in a scenario. In a batch they stay out in every scenario. */
  lost?: readonly string[] | undefined;
  /** Other capacities and demands, as in a scenario. In a batch, a scenario's own values come on top. */
  set?: Scenario["set"] | undefined;
  /** Also give `supplies`: who supplies every consumer, or these. */
  trace?: boolean | readonly string[] | undefined;
}

export interface SolveOptions extends EvaluateOptions, SearchOptions {
  /** Default `"min-max-load"`. */
  objective?: Objective | undefined;
  /** In [0, 0.5): relative for `max-min-load`, absolute for `min-load-reserve`; 0 is exact. Default 0.001. */
  epsilon?: number | undefined;
  /** Sources that give as little as possible. The objective and the three figures are then about the others. */
  backup?: readonly string[] | undefined;
  /** Among the best answers, take a fair one, or with the two hard objectives one with the least highest load. */
  refine?: boolean | undefined;
  /** Edges that must point this way. */
  fixed?: readonly Arc[] | undefined;
  /** `"keep"` (default) leaves open ties open. `"choose"` lets any switch open or close. */
  ties?: "keep" | "choose" | undefined;
  /** `"rounded-flow"` is the paper's own scheme, for small networks. Default `"intervals"`. */
  method?: "intervals" | "rounded-flow" | undefined;
}

export interface Loads {
  minLoad: number;
  maxLoad: number;
  loadReserve: number;
  sources: { id: string; output: number; load: number }[];
}

export interface Flows extends Loads {
  /** Such as `"7/10"`, `"1"` or `"0"`. */
  fractions?: { minLoad: string; maxLoad: string; loadReserve: string };
  /** In the order of `network.edges`. */
  orientation: (Arc & { flow: number })[];
  switches: { id: string; flow: number; open: boolean }[];
  /** With `trace`: by sink, then by source, in the order of the nodes. */
  supplies?: Supply[];
}

/** The part of a consumer's demand that one source gives. A source with a demand is a `sink` too. */
export interface Supply {
  source: string;
  sink: string;
  amount: number;
}

/** Why no orientation is feasible. */
export interface Conflict {
  message: string;
  /** The limiting nodes first, then the part that cannot be supplied. */
  nodes: string[];
  cause: "cut-off" | "source-capacity" | "rating" | "structure" | "fixed";
  /** The limiting sources and switches, and the ends of limiting edges. */
  limits: string[];
  /** The total demand of `nodes`. */
  demand: number;
  /** Where only source capacity is short: the least highest load that would supply everything. */
  requiredLoad?: number;
  /** Where the cause is `"fixed"`: the arcs of `fixed` that are to blame. */
  fixed?: Arc[];
}

/** A feasible answer. The optimum lies between `value` and `bound`. */
export interface Answer extends Flows {
  status: "optimal" | "within-epsilon" | "stopped";
  value: number;
  bound: number;
  /** With `ties: "choose"`: what to switch, from the stored state. */
  actions?: SwitchingAction[];
  /** With `ties: "choose"`: the loads as stored, unless that state leaves a node without supply. */
  before?: Loads & { feasible: boolean };
  /** With `backup`: what those sources give together, and the highest of their loads. */
  backup?: { output: number; maxLoad: number };
  /** With `refine`: false if a limit came first. */
  refined?: boolean;
}

export type Solution = Answer | { status: "infeasible"; conflict: Conflict } | { status: "unknown" };

export interface Violation {
  kind: "not-fed" | "overloaded" | "two-supplies" | "circuit";
  nodes: string[];
  message: string;
}

/** The flows are present wherever they are defined. */
export type Evaluation = { feasible: boolean; violations: Violation[] } & Partial<Flows>;

/** Changes to a base network. */
export interface Scenario {
  name: string;
  /** A lost source gives nothing, and keeps its demand. A lost switch stays open. */
  lost?: string[];
  set?: Record<string, { capacity?: number; demand?: number }>;
}

export type ScenarioResult =
  { index: number; name: string; solution: Solution } | { index: number; name: string; error: Error };

/** One instance of the module. Calls may overlap. */
export interface Solver {
  /** Finds the best orientation of a network, or explains why none is feasible. */
  solve(network: ReadonlyNetwork, options?: SolveOptions): Promise<Solution>;
  /** Judges the arcs as given, on any graph, and lists every violation. */
  evaluate(network: ReadonlyNetwork, orientation: readonly Arc[], options?: EvaluateOptions): Promise<Evaluation>;
  /** The size of the module's memory. It never shrinks, so this is also its peak. */
  memoryBytes(): number;
  /** Frees the instance and its worker. Unfinished and later calls reject. */
  dispose(): void;
}
