import { createSolver, type GridSolver, type Progress, type SolveOptions } from "gridbalance";
import { ProgressLine } from "./terminal/progress.ts";

type Watching = Pick<SolveOptions, "onProgress" | "stopSignal">;

/** Searches on another thread, so that this one can draw, and can stop the search on Ctrl-C. */
export async function searchWithProgress<Result>(
  search: (solver: GridSolver, watching: Watching) => Promise<Result>,
  describe: (progress: Progress) => string | undefined,
): Promise<Result> {
  const solver = await createSolver({ worker: true });
  let latest: Progress | undefined;
  const stop = new AbortController();
  const line = new ProgressLine(
    (seconds) => {
      const state = latest && Number.isFinite(latest.value + latest.bound) ? describe(latest) : undefined;
      return `After ${seconds.toFixed(1)} s: ${state ?? "no answer yet"}`;
    },
    () => stop.abort(),
  );
  const onProgress = (progress: Progress): void => {
    latest = progress;
  };
  try {
    return await search(solver, { onProgress, stopSignal: stop.signal });
  } finally {
    line.stop();
    solver.dispose();
  }
}
