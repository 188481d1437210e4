import { createSolver, type GridSolver, type Progress, plan, type SolveOptions, solve } from "gridbalance";
import { ProgressLine, showsProgress } from "./terminal/progress.ts";

type Watching = Pick<SolveOptions, "onProgress" | "stopSignal">;

/** On a terminal it searches on another thread, so that this one can draw, and can stop the search on Ctrl-C. */
export async function searchWithProgress<Result>(
  quiet: unknown,
  search: (solver: Pick<GridSolver, "solve" | "plan">, watching: Watching) => Promise<Result>,
  describe: (progress: Progress) => string | undefined,
): Promise<Result> {
  if (!showsProgress(quiet)) return search({ solve, plan }, {});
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
