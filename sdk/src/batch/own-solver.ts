import type { Host } from "../core/host.ts";
import { disposedError } from "../core/local-runner.ts";
import { callsOn, startSolver } from "../core/solver.ts";
import { batchCalls } from "./run.ts";
import type { CreatedSolver } from "./types.ts";

/** A solver whose module has loaded and started. */
export async function openSolver(host: Host, options: unknown): Promise<CreatedSolver> {
  const { module, runner } = await startSolver(host, options);
  const disposal = new AbortController();
  return {
    ...callsOn(host, () => runner),
    ...batchCalls(host, { module, runner, disposed: disposal.signal }),
    memoryBytes: () => runner.memoryBytes(),
    dispose() {
      disposal.abort(disposedError());
      runner.dispose();
    },
  };
}
