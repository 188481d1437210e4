import type { SolveOptions, Solver } from "gridbalance";
import { type Family, families } from "../../tools/families.mjs";
import { type Context, HARD_OBJECTIVES, solveFully, solveTime } from "./measure.ts";
import { figure, row, table } from "./report.ts";

const SIZES = [8, 13, 20, 30, 45, 70, 100, 150, 220, 330, 500, 750, 1000, 1500, 2200, 3300, 5000];
const EPSILON = 0.1;

/** Climbs the sizes until the paper's scheme first fails to close its gap in 20 s. */
async function largestSolved(
  solver: Solver,
  family: Family,
  seed: number,
  options: SolveOptions,
): Promise<[number, number]> {
  let largest: [size: number, time: number] = [0, 0];
  for (const size of SIZES) {
    const network = families[family](size, seed);
    const start = performance.now();
    const theirs = await solver.solve(network, { ...options, method: "rounded-flow", timeLimit: 20_000 });
    if (theirs.status === "infeasible") continue;
    if (theirs.status === "stopped" || theirs.status === "unknown") break;
    largest = [size, performance.now() - start];
    const ours = await solveFully(solver, network, options);
    const ranges = [ours, theirs].map(({ value, bound }) => [Math.min(value, bound), Math.max(value, bound)]);
    if (Math.max(ranges[0][0], ranges[1][0]) > Math.min(ranges[0][1], ranges[1][1])) {
      throw new Error(`${family} ${size}, ${options.objective}: the two methods' bounds contradict each other.`);
    }
  }
  return largest;
}

export async function measurePaperScheme({ solver, seed }: Context): Promise<void> {
  const columns = ["`rounded-flow`: largest size in 20 s", "its time, ms", "`intervals` there, ms"];
  table(`The paper's scheme, at epsilon ${EPSILON}`, "Family", "Objective", ...columns);
  for (const family of ["feeder", "bushy", "path", "slack", "community"] as const) {
    for (const objective of HARD_OBJECTIVES) {
      const options = { objective, epsilon: EPSILON };
      const [size, time] = await largestSolved(solver, family, seed, options);
      const ours = await solveTime(solver, families[family](size, seed), options);
      row(family, `\`${objective}\``, ...[size, time, ours].map(figure));
    }
  }
}
