import { host } from "#host";
import { lazySolver, openSolver } from "./core/solver.ts";
import type {
  Arc,
  EvaluateOptions,
  Evaluation,
  Network,
  Solution,
  SolveOptions,
  Solver,
  SolverOptions,
} from "./core/types.ts";

export { type ErrorCode, GridbalanceError } from "./core/error.ts";
export type * from "./core/types.ts";

const shared = lazySolver(host);

/** Finds the best orientation of a network, or explains why none is feasible. Bad input rejects with a `GridbalanceError`. */
export function solve(network: Network, options?: SolveOptions): Promise<Solution> {
  return shared.solve(network, options);
}

/** Judges the arcs as given, on any graph, and lists every violation. */
export function evaluate(
  network: Network,
  orientation: readonly Arc[],
  options?: EvaluateOptions,
): Promise<Evaluation> {
  return shared.evaluate(network, orientation, options);
}

/** Starts a solver of your own, to choose where the module comes from, which thread it runs on and when it is freed. */
export function createSolver(options?: SolverOptions): Promise<Solver> {
  return openSolver(host, options);
}
