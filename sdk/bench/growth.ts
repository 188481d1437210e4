import type { Network, Solver } from "gridbalance";
import { type Family, families } from "../../tools/families.mjs";
import {
  type Context,
  HARD_OBJECTIVES,
  inTurns,
  type LoadObjective,
  medianTime,
  OBJECTIVES,
  solveFully,
  solveTime,
  unitOfWork,
  unitTime,
} from "./measure.ts";
import { caseName, figure, row, table, target } from "./report.ts";

export const FAMILIES: Family[] = ["feeder", "bushy", "path", "slack", "community"];
/** The most units that each hard objective may take, from 10,000 nodes on. */
const HARD_TARGET = 12;

/** The time of the unit, and then of each objective. */
function timesOn(
  solver: Solver,
  network: Network,
  objectives: readonly LoadObjective[],
  rounds: number,
): Promise<number[]> {
  const solves = objectives.map((objective) => () => solveFully(solver, network, { objective }));
  return inTurns([() => unitOfWork(network), ...solves], rounds);
}

export async function measureGrowth({ solver, seed }: Context): Promise<void> {
  table("Growth, in ms (and units)", "Network", "One unit", ...OBJECTIVES.map((objective) => `\`${objective}\``));
  for (const family of FAMILIES) {
    for (const size of [1000, 10_000, 100_000]) {
      const [network, name] = [families[family](size, seed), caseName(family, size)];
      const [unit, ...times] = await timesOn(solver, network, OBJECTIVES, size < 100_000 ? 21 : 5);
      row(name, figure(unit), ...times.map((time) => `${figure(time)} (${figure(time / unit)})`));
      const [exact, ...hard] = times;
      if (size === 100_000) target(`${name}, min-max-load: 10 units`, exact <= 10 * unit);
      if (size < 10_000) continue;
      for (const [i, objective] of HARD_OBJECTIVES.entries()) {
        target(`${name}, ${objective}: ${HARD_TARGET} units`, hard[i] <= HARD_TARGET * unit);
      }
    }
  }
}

export async function measureMillion({ solver, seed }: Context): Promise<void> {
  table("`min-max-load` on a million nodes", "Family", "One unit, ms", "Solving, ms", "Units");
  for (const family of FAMILIES) {
    const [unit, time] = await timesOn(solver, families[family](1_000_000, seed), ["min-max-load"], 5);
    row(family, ...[unit, time, time / unit].map(figure));
    target(`${caseName(family, 1_000_000)}, min-max-load: 3 units`, time <= 3 * unit);
  }
}

export async function measurePrecision({ solver, seed }: Context): Promise<void> {
  table("The cost of precision, in ms", "Network", "Objective", "epsilon 0.001", "0.000001", "Ratio", "0 (exact)");
  for (const family of FAMILIES) {
    const [network, name] = [families[family](1000, seed), caseName(family, 1000)];
    for (const objective of HARD_OBJECTIVES) {
      const at = (epsilon: number): Promise<number> => solveTime(solver, network, { objective, epsilon });
      const [coarse, fine, exact] = [await at(1e-3), await at(1e-6), await at(0)];
      row(name, `\`${objective}\``, ...[coarse, fine, fine / coarse, exact].map(figure));
      target(`${name}, ${objective}: a thousandth of the gap in 20 times as long`, fine <= 20 * coarse);
    }
  }
}

/** Evaluating does little in the module, so it shows what the way in and out costs at most. */
export async function measureCrossing({ solver, seed }: Context): Promise<void> {
  table("Into the module and out, in ms", "Network", "One unit", "`feasible`", "`evaluate`");
  for (const size of [10, 1000, 100_000]) {
    const network = families.feeder(size, seed);
    const solution = await solver.solve(network);
    if (!("orientation" in solution)) throw new Error("A feeder is always feasible.");
    const feasible = await solveTime(solver, network, { objective: "feasible" });
    const evaluate = await medianTime(() => solver.evaluate(network, solution.orientation));
    row(caseName("feeder", size), ...[await unitTime(network), feasible, evaluate].map(figure));
  }
}
