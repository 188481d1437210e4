import type { Grid, GridSolver, PlanOptions } from "gridbalance";
import { AWKWARD_GRIDS, lattice } from "./awkward-grids.ts";
import { median, megabytes, timeOf, withFreshSolver } from "./measure.ts";
import { figure, row, table, target } from "./report.ts";

const LIMIT = 1000;
/** The parts of a limited run's time at which a run is aborted, so that each of its stages is met. */
const ABORT_AT = [0.05, 0.2, 0.35, 0.5, 0.65, 0.8];

/** How long a plan goes on after its signal was due. A timer cannot fire while the module holds the thread, so that wait counts. */
async function abortDelay(solver: GridSolver, grid: Grid, options: PlanOptions, after: number): Promise<number> {
  const signal = AbortSignal.timeout(Math.round(after));
  const time = await timeOf(() =>
    solver.plan(grid, { ...options, signal }).catch((reason: unknown) => {
      if (reason !== signal.reason) throw reason;
    }),
  );
  return Math.max(0, time - after);
}

export async function measurePlanLimits(): Promise<void> {
  const columns = ["Power flow", "Limit of 1 s", "Allowed", "Slowest abort", "Allowed", "Actions"];
  table("Plans on awkward grids, in ms", "Grid", ...columns);
  for (const [name, build] of Object.entries(AWKWARD_GRIDS)) {
    const [grid, options = {}] = build();
    await withFreshSolver(async (solver) => {
      const flows = [];
      for (let run = 0; run < 3; run++) flows.push(await timeOf(() => solver.powerFlow(grid, { lost: options.lost })));
      const flow = median(flows);
      const start = performance.now();
      const { actions } = await solver.plan(grid, { ...options, timeLimit: LIMIT });
      const time = performance.now() - start;
      let abort = 0;
      for (const part of ABORT_AT) abort = Math.max(abort, await abortDelay(solver, grid, options, part * time));
      const [timeAllowed, abortAllowed] = [1.5 * LIMIT + 2 * flow, 200 + flow];
      row(name, ...[flow, time, timeAllowed, abort, abortAllowed, actions.length].map(figure));
      target(`${name}: a limit of 1 s takes at most 1.5 s and two power flows`, time <= timeAllowed);
      target(`${name}: an abort takes at most 200 ms and one power flow`, abort <= abortAllowed);
    });
  }

  table("The least losses, with no limit", "Grid", "Actions", "ms", "MB");
  for (const [side, ties, most] of [
    [100, Infinity, 80],
    [141, 15_000, 128],
  ]) {
    const grid = lattice(side, "closed", "open", ties);
    await withFreshSolver(async (solver) => {
      const start = performance.now();
      const { actions } = await solver.plan(grid, { objective: "min-losses" });
      row(
        `lattice of ${side} × ${side}`,
        ...[actions.length, performance.now() - start, megabytes(solver)].map(figure),
      );
      target(`the least losses on a lattice of ${side} × ${side} take under ${most} MB`, megabytes(solver) < most);
    });
  }
}
