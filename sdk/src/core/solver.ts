import { invalidOption } from "./error.ts";
import { gridCalls } from "./grid/calls.ts";
import type { GridCalls } from "./grid/results.ts";
import type { Host } from "./host.ts";
import { moduleOf, WASM_RULE } from "./module.ts";
import { type NetworkCalls, networkCalls } from "./network/calls.ts";
import { checkOptions, flag, type Rules } from "./options.ts";
import { newRunner, sharedRunner } from "./this-thread.ts";
import type { SolverOptions } from "./types.ts";
import type { Call, Controls, Reply, Runner } from "./wire.ts";
import { WorkerRunner } from "./worker-runner.ts";

export type Calls = NetworkCalls & GridCalls;

/** A host whose module is preloaded may use the shared solver once, as it starts. */
export type WarmingHost = Host & { warmUp?(calls: Calls): void };

export interface Started {
  module: WebAssembly.Module;
  runner: Runner;
}

const SOLVER_RULES: Rules<SolverOptions> = { wasm: WASM_RULE, worker: flag };

/** The calls that the package exports. */
export function sharedSolver(host: WarmingHost): Calls {
  if (!host.preloaded) return lazySolver(host);
  const runner = sharedRunner(host, host.preloaded);
  const calls = callsOn(host, () => runner);
  host.warmUp?.(calls);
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

  return { ...networkCalls(host, run), ...gridCalls(host, run) };
}

export async function startSolver(host: Host, options: unknown): Promise<Started> {
  const { wasm, worker = host.prefersWorker() } = checkOptions<SolverOptions>(options, SOLVER_RULES, "createSolver");
  if (worker && !host.spawn)
    throw invalidOption("worker", "This host has no worker threads. Leave the option worker out.");
  const module = await moduleOf(host, wasm);
  const runner = worker && host.spawn ? new WorkerRunner(module, host.spawn) : newRunner(host, module);
  await runner.ready();
  return { module, runner };
}

export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
