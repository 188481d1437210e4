import { host } from "#host";
import { openSolver } from "./batch/own-solver.ts";
import { batchCalls } from "./batch/run.ts";
import type { CreatedSolver, GridSolver } from "./batch/types.ts";
import { FLOW_RULES, PLAN_RULES } from "./core/grid/options.ts";
import type { PlanOptions, PowerFlowOptions } from "./core/grid/results.ts";
import { EVALUATE_RULES, SOLVE_RULES } from "./core/network/options.ts";
import type { EvaluateOptions, SolveOptions } from "./core/network/types.ts";
import { sharedSolver } from "./core/solver.ts";
import type { OptionRule, SolverOptions } from "./core/types.ts";

export { outageScenarios } from "./batch/outages.ts";
export type * from "./batch/types.ts";
export { type Advice, type ErrorCode, GridbalanceError, type ScenarioError } from "./core/error.ts";
export type * from "./core/grid/results.ts";
export type * from "./core/grid/types.ts";
export type * from "./core/network/types.ts";
export type { OptionRule, Progress, SolverOptions, SwitchingAction } from "./core/types.ts";

/** Each call's own checks of its options, so that a form can refuse a value before the call. */
export const optionRules: {
  readonly solve: Readonly<Record<keyof SolveOptions, OptionRule>>;
  readonly evaluate: Readonly<Record<keyof EvaluateOptions, OptionRule>>;
  readonly powerFlow: Readonly<Record<keyof PowerFlowOptions, OptionRule>>;
  readonly plan: Readonly<Record<keyof PlanOptions, OptionRule>>;
} = { solve: SOLVE_RULES, evaluate: EVALUATE_RULES, powerFlow: FLOW_RULES, plan: PLAN_RULES };

const shared = sharedSolver(host);
const batches = batchCalls(host);

/** Finds the best orientation of a network, or explains why none is feasible. Bad input rejects with a `GridbalanceError`. */
export const solve: GridSolver["solve"] = shared.solve;

/** Judges the arcs as given, on any graph, and lists every violation. */
export const evaluate: GridSolver["evaluate"] = shared.evaluate;

/** Computes the balanced AC power flow of a grid, radial or meshed. A voltage collapse is a result, not an error. */
export const powerFlow: GridSolver["powerFlow"] = shared.powerFlow;

/** Finds the switching actions that improve a grid most, in the order to carry them out, and checks them by its power flow. */
export const plan: GridSolver["plan"] = shared.plan;

/**
 * Solves each scenario on the base network, and streams the results in order. A bad scenario gives a result with an
 * `error`. A bad network or bad options reject before the first result.
 */
export const solveAll: CreatedSolver["solveAll"] = batches.solveAll;

/** Plans each scenario on the base grid, and streams the results as `solveAll` does. */
export const planAll: CreatedSolver["planAll"] = batches.planAll;

/** Starts a solver of your own, to choose where the module comes from, which thread it runs on and when it is freed. */
export function createSolver(options?: SolverOptions): Promise<CreatedSolver> {
  return openSolver(host, options);
}
