import { availableParallelism } from "node:os";
import { grouped } from "gridbalance/report";
import type { Values } from "../flags.ts";
import { ProgressLine, showsProgress } from "../terminal/progress.ts";
import type { Spreading } from "./flags.ts";

export interface Batch<Scenario, Options> {
  scenarios: Scenario[];
  options: Options;
  values: Values;
  /** Whether results are printed as they come. */
  streams?: boolean;
}

/** Runs a batch, with progress on a terminal. */
export async function* watched<Options extends Spreading, Result>(
  start: (options: Options) => AsyncIterable<Result>,
  { scenarios, options, values, streams }: Batch<unknown, Options>,
): AsyncGenerator<Result> {
  if (!showsProgress(values.quiet)) return yield* start(options);
  let done = 0;
  const line = new ProgressLine((seconds) => {
    const count = `${grouped(done)} of ${grouped(scenarios.length)}`;
    const left = done > 0 ? `, about ${Math.ceil((seconds / done) * (scenarios.length - done))} s left` : "";
    return `After ${seconds.toFixed(1)} s: ${count} solved${left}`;
  });
  // This thread stays free to draw, and to answer Ctrl-C.
  const workers = options.remote ? undefined : (options.workers ?? Math.min(availableParallelism(), 8));
  try {
    for await (const result of start({ ...options, workers })) {
      done++;
      if (streams && process.stdout.isTTY) line.erase();
      else line.draw();
      yield result;
    }
  } finally {
    line.stop();
  }
}
