import { availableParallelism } from "node:os";
import type { BatchOptions } from "../../batch/types.ts";
import type { Network, Scenario, ScenarioResult } from "../../core/types.ts";
import { solveAll } from "../../index.ts";
import { ProgressLine, showsProgress } from "../terminal/progress.ts";

export interface Batch {
  network: Network;
  scenarios: Scenario[];
  options: BatchOptions;
  quiet: boolean;
  /** Whether results are printed as they come. */
  streams: boolean;
}

/** `solveAll`, with progress on a terminal. */
export async function* solveBatch({
  network,
  scenarios,
  options,
  quiet,
  streams,
}: Batch): AsyncGenerator<ScenarioResult> {
  if (!showsProgress(quiet)) return yield* solveAll(network, scenarios, options);
  let done = 0;
  const line = new ProgressLine((seconds) => {
    const count = `${done.toLocaleString("en-US")} of ${scenarios.length.toLocaleString("en-US")}`;
    const left = done > 0 ? `, about ${Math.ceil((seconds / done) * (scenarios.length - done))} s left` : "";
    return `After ${seconds.toFixed(1)} s: ${count} solved${left}`;
  });
  // This thread stays free to draw, and to answer Ctrl-C.
  const workers = options.remote ? undefined : (options.workers ?? Math.min(availableParallelism(), 8));
  try {
    for await (const result of solveAll(network, scenarios, { ...options, workers })) {
      done++;
      if (streams && process.stdout.isTTY) line.erase();
      else line.draw();
      yield result;
    }
  } finally {
    line.stop();
  }
}
