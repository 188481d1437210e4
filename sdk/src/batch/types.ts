import type { ScenarioError } from "../core/error.ts";
import type { GridCalls, GridScenario, PlanOptions, PlanResult } from "../core/grid/results.ts";
import type { Grid } from "../core/grid/types.ts";
import type { ReadonlyNetwork, Scenario, ScenarioResult, SolveOptions, Solver } from "../core/network/types.ts";
import type { Progress, SearchOptions, SolverOptions } from "../core/types.ts";

/** Where a batch runs, and the caller's hold on it. */
export interface BatchControls extends Pick<SolverOptions, "wasm">, Pick<SearchOptions, "signal"> {
  /** The most worker threads; 0 uses the calling thread. Default: one a core, up to 8, once the batch proves long. */
  workers?: number | undefined;
  /** Solve on a Cloudflare Worker that runs `createHandler`, and not on this machine. */
  remote?: RemoteOptions | undefined;
  /** News of the scenarios being solved, in any order. A remote batch gives none. */
  onProgress?: ((progress: Progress & { index: number }) => void) | undefined;
}

/** The limits on time, work and memory hold for each scenario. */
export interface BatchOptions extends Omit<SolveOptions, "onProgress" | "stopSignal">, BatchControls {}

/** The limits on time, work and memory hold for each scenario. */
export interface PlanBatchOptions extends Omit<PlanOptions, "onProgress" | "stopSignal">, BatchControls {}

export interface RemoteOptions {
  /** The Worker's address, with its `basePath` if it has one. With a `binding`, the path is enough: `"/"` or `"/api"`. */
  url: string | URL;
  /** Inside a Worker: the service binding to the other, such as `env.SOLVER`. */
  binding?: { fetch(url: string, init: never): Promise<unknown> } | undefined;
  token?: string | undefined;
  /** The most requests at once. Default 6. */
  concurrency?: number | undefined;
  /** Milliseconds for one request, with its whole answer. Default 60,000. */
  timeout?: number | undefined;
  /** How often a request is sent again after a network error, a time-out, 429 or 5xx. Default 3. */
  retries?: number | undefined;
}

/** A batch's result, with the type of its `error`. */
type Failing<Result, Failure> = Exclude<Result, { error: Error }> | { index: number; name: string; error: Failure };

interface Batches<Failure> {
  /** Solves each scenario on the base network, and streams the results in order. */
  solveAll(
    network: ReadonlyNetwork,
    scenarios: Iterable<Partial<Scenario>> | AsyncIterable<Partial<Scenario>>,
    options?: BatchOptions,
  ): AsyncIterableIterator<Failing<ScenarioResult, Failure>>;
  /** Plans each scenario on the base grid, and streams the results in order. */
  planAll(
    grid: Grid,
    scenarios: Iterable<Partial<GridScenario>> | AsyncIterable<Partial<GridScenario>>,
    options?: PlanBatchOptions,
  ): AsyncIterableIterator<Failing<PlanResult, Failure>>;
}

export interface BatchCalls extends Batches<Error> {}

/** A solver with grids and batches. It is a type of its own, so that a `Solver` of your own needs no more methods. */
export interface GridSolver extends Solver, GridCalls, BatchCalls {}

/**
 * What `createSolver` gives: a `GridSolver` whose batches fail only with our errors.
 * They run on its own instance, unless `workers` or `remote` is given.
 */
export interface CreatedSolver extends Solver, GridCalls, Batches<ScenarioError> {}
