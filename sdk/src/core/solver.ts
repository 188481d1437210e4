import { GridbalanceError } from "./error.ts";
import { flowCall, planCall } from "./grid/calls.ts";
import { encodeGrid } from "./grid/encode.ts";
import { fingerprintOf } from "./grid/fingerprint.ts";
import { type Capped, FLOW_RULES, PLAN_RULES } from "./grid/options.ts";
import type { GridCalls, PlanOptions, PowerFlowOptions } from "./grid/results.ts";
import type { Host } from "./host.ts";
import { moduleOf, WASM_RULE } from "./module.ts";
import { decodeEvaluation, decodeSolution } from "./network/decode.ts";
import { type Encoded, encodeNetwork } from "./network/encode.ts";
import { networkHeader } from "./network/header.ts";
import { encodeOrientation } from "./network/orientation.ts";
import {
  type CappedOptions,
  checkOptions,
  EVALUATE_RULES,
  flag,
  type Rules,
  SOLVE_RULES,
  WORK_CEILING,
} from "./options.ts";
import { newRunner, sharedRunner } from "./this-thread.ts";
import type { EvaluateOptions, SolveOptions, Solver, SolverOptions } from "./types.ts";
import type { Call, Controls, Reply, Runner } from "./wire.ts";
import { WorkerRunner } from "./worker-runner.ts";

export type Calls = Pick<Solver, "solve" | "evaluate"> & GridCalls;

export interface Started {
  module: WebAssembly.Module;
  runner: Runner;
}

const SOLVER_RULES: Rules<SolverOptions> = { wasm: WASM_RULE, worker: flag };

/** The calls that the package exports. */
export function sharedSolver(host: Host): Calls {
  if (!host.preloaded) return lazySolver(host);
  const runner = sharedRunner(host, host.preloaded.module);
  const calls = callsOn(host, () => runner);
  host.preloaded.warmUp(calls);
  return calls;
}

/** Loads on first use, and again after a failed load. */
function lazySolver(host: Host): Calls {
  let runner: Runner | Promise<Runner> | undefined;
  return callsOn(host, () => {
    runner ??= startSolver(host, {}).then(
      (started) => {
        runner = started.runner;
        return started.runner;
      },
      (error: unknown) => {
        runner = undefined;
        throw error;
      },
    );
    return runner;
  });
}

export function callsOn(host: Host, getRunner: () => Runner | Promise<Runner>): Calls {
  async function run(call: Call, { signal, stopSignal, onProgress }: Controls): Promise<Reply> {
    const found = getRunner();
    const runner = found instanceof Promise ? await unlessAborted(found, signal) : found;
    return runner.run(call, { signal, stopSignal, onProgress });
  }

  function send(call: "solve" | "evaluate", network: Encoded, options: CappedOptions, spent = 0): Promise<Reply> {
    return run({ header: networkHeader(call, network, options, host, spent), columns: network.bytes }, options);
  }

  return {
    async solve(network, options?: CappedOptions) {
      const started = performance.now();
      const checked: CappedOptions = checkOptions<SolveOptions>(options, SOLVE_RULES, "solve");
      checked[WORK_CEILING] = options?.[WORK_CEILING];
      checked.signal?.throwIfAborted();
      const encoded = encodeNetwork(network);
      return decodeSolution(await send("solve", encoded, checked, performance.now() - started), encoded);
    },
    async evaluate(network, orientation, options) {
      const checked = checkOptions<EvaluateOptions>(options, EVALUATE_RULES, "evaluate");
      const encoded = encodeNetwork(network);
      encodeOrientation(orientation, encoded);
      return decodeEvaluation(await send("evaluate", encoded, checked), encoded);
    },
    async powerFlow(grid, options?: Capped<PowerFlowOptions>) {
      const checked: Capped<PowerFlowOptions> = checkOptions<PowerFlowOptions>(options, FLOW_RULES, "powerFlow");
      checked[WORK_CEILING] = options?.[WORK_CEILING];
      checked.signal?.throwIfAborted();
      const { call, decode } = flowCall(encodeGrid(grid), checked, host);
      return decode(await run(call, checked));
    },
    async plan(grid, options?: Capped<PlanOptions>) {
      const started = performance.now();
      const checked: Capped<PlanOptions> = checkOptions<PlanOptions>(options, PLAN_RULES, "plan");
      checked[WORK_CEILING] = options?.[WORK_CEILING];
      checked.signal?.throwIfAborted();
      const { call, decode } = planCall(
        encodeGrid(grid),
        fingerprintOf(grid),
        checked,
        host,
        performance.now() - started,
      );
      return decode(await run(call, checked));
    },
  };
}

export async function startSolver(host: Host, options: unknown): Promise<Started> {
  const { wasm, worker = host.prefersWorker() } = checkOptions<SolverOptions>(options, SOLVER_RULES, "createSolver");
  if (worker && !host.spawn) {
    throw new GridbalanceError("invalid-option", "This host has no worker threads. Leave the option worker out.", {
      path: "worker",
    });
  }
  const module = await moduleOf(host, wasm);
  const runner = worker && host.spawn ? new WorkerRunner(module, host.spawn) : newRunner(host, module);
  await runner.ready();
  return { module, runner };
}

function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
