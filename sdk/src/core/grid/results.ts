import type { Advice } from "../error.ts";
import type { SearchOptions, SwitchingAction } from "../types.ts";
import type { Grid } from "./types.ts";

export interface GridCalls {
  /** Computes the balanced AC power flow of a grid, radial or meshed. */
  powerFlow(grid: Grid, options?: PowerFlowOptions): Promise<PowerFlow>;
  /** Finds the switching actions that improve a grid most, within its limits. */
  plan(grid: Grid, options?: PlanOptions): Promise<Plan>;
}

export interface GridLimits {
  /** Per unit, for every bus. Default: each bus's own, else 0.9 and 1.1. */
  minVoltage?: number | undefined;
  maxVoltage?: number | undefined;
  /** The loading that branches and sources may have. Default 1. */
  utilization?: number | undefined;
}

export interface PowerFlowOptions extends GridLimits {
  /** Operates the given `switches` of each branch. Without them, it closes all or opens the one that a plan would. */
  actions?: readonly (SwitchingAction & { switches?: readonly string[] })[] | undefined;
  /** Branches and sources to take out of service. */
  lost?: readonly string[] | undefined;
  signal?: AbortSignal | undefined;
}

export interface GridViolation {
  kind: "undervoltage" | "overvoltage" | "overload" | "unsupplied" | "no-convergence";
  /** The bus, branch or source. */
  id: string;
  message: string;
  /** The voltage, loading or demand, and the limit that it breaks. */
  value?: number;
  limit?: number;
}

/** Voltages and loadings are per unit, and powers in MW and Mvar. Figures that do not exist are NaN, in JSON null. */
export interface PowerFlow {
  converged: boolean;
  /** No loop is closed, and no two grid connections are joined. Branches in parallel count as one. */
  radial: boolean;
  minVoltage: number;
  maxVoltage: number;
  maxLoading: number;
  /** Those of the branches. */
  losses: number;
  /** The demand of the dark buses. */
  unsupplied: number;
  /** In the grid's order. `source` is the nearest grid connection that feeds it. All three are null where it is dark. */
  buses: { id: string; voltage: number | null; angle: number | null; source: string | null }[];
  /** In the grid's order. `loading` is null where it is unrated, and `p` and `q` enter at its `from` end. */
  branches: { id: string; loading: number | null; p: number; q: number; losses: number; closed: boolean }[];
  sources: { id: string; p: number; q: number; loading: number | null }[];
  /** The worst first. */
  violations: GridViolation[];
  /** Such as that the grid has no impedances. */
  warnings: string[];
}

export type PlanObjective = "min-max-loading" | "min-losses" | "min-actions";

export interface PlanOptions extends GridLimits, SearchOptions {
  /** Default `"min-max-loading"`, and `"min-actions"` with `lost`. */
  objective?: PlanObjective | undefined;
  /** Among the plans this close to the best found, relatively, take one with the fewest actions. Default 0.001. */
  epsilon?: number | undefined;
  maxActions?: number | undefined;
  /** Branches, or switches, that must stay as they are. */
  fixed?: readonly string[] | undefined;
  /** Branches and sources to take out of service. The plan first supplies as much demand as the limits allow. */
  lost?: readonly string[] | undefined;
}

export interface PlanAction extends SwitchingAction {
  /** The switches to operate for it. */
  switches: string[];
  /** The limit that the state after this step breaks most, if any. A loop that is briefly closed is not checked. */
  violation?: GridViolation;
}

/** Something that the operator should know, in a sentence or two. */
export interface PlanNote extends Advice {
  kind:
    | "no-harm" // no state found keeps all limits, so the plan makes nothing worse
    | "held-back" // a limit stops a better plan
    | "bottleneck" // the equipment that has the highest loading
    | "left-out" // equipment with a higher loading, which no switching changes
    | "no-gain" // why nothing can be gained, and what to try
    | "closed-loop" // a loop that no switch can open
    | "unchecked" // a limit was reached before every state between the steps was checked
    | "no-plan"; // why the status is "infeasible" or "unknown"
  message: string;
  /** The bus, branch or source concerned. */
  id?: string;
  /** The option that loosens it. The message calls it by this name, in backticks. */
  option?: keyof PlanOptions;
  /** With `"held-back"`, the objective's figure in the other state. With `"bottleneck"` and `"left-out"`, the loading. */
  value?: number;
  /** The broken limit that the message tells of. */
  violation?: GridViolation;
}

/** Buses that a plan leaves without supply, and that closed branches join. */
export interface DarkPart extends Advice {
  buses: string[];
  demand: number;
  /** The part of `demand` that still had supply before the plan, and is shed so that the limits hold. */
  shed: number;
  /** `"cut-off"`: no switch leads to it. `"max-actions"`: it would take more actions. */
  cause: "cut-off" | "limit" | "max-actions";
  /** With `"limit"`: what supplying it would break. */
  violation?: GridViolation;
  message: string;
}

/** Present where some demand has no supply before the plan, and with `lost`. */
export interface Restoration {
  /** The demand that the plan supplies, and what no plan within the limits can exceed. */
  supplied: number;
  bound: number;
  /** `supplied` is proved to be the most. */
  proved: boolean;
  dark: DarkPart[];
}

/** With the status `"infeasible"` or `"unknown"` there are no actions, `value` is NaN, and a note says why. */
export interface Plan {
  status: "optimal" | "within-epsilon" | "stopped" | "infeasible" | "unknown";
  objective: PlanObjective;
  /** A loading, MW of losses, or a number of actions. No plan beats `bound`. */
  value: number;
  bound: number;
  /** In the order to carry them out. */
  actions: PlanAction[];
  /** As stored, without what is lost. */
  before: PowerFlow;
  after: PowerFlow;
  /** The best found with fewer actions, fewest first. With a `restoration`, `supplied` is the demand that it supplies. */
  tradeoff: { actions: number; value: number; supplied?: number }[];
  notes: PlanNote[];
  restoration?: Restoration;
  lost: string[];
  /** Tells the grid that the plan was made for from any other. */
  fingerprint: string;
}

/** Changes to a base grid. */
export interface GridScenario {
  name: string;
  /** Branches and sources, beside those of the option `lost`. */
  lost?: readonly string[];
  /** MW and Mvar, by the id of a load or generator. They are not scaled. */
  set?: Record<string, { p?: number; q?: number }>;
  /** Factors on the `p` and `q` of every load, and of every generator. */
  scale?: { loads?: number; generation?: number };
}

export type PlanResult = { index: number; name: string; plan: Plan } | { index: number; name: string; error: Error };
