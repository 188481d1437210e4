import { type Family, families } from "../../tools/families.mjs";
import {
  type Context,
  HARD_OBJECTIVES,
  median,
  medianTime,
  OBJECTIVES,
  solveFully,
  solveTime,
  timeOf,
  unitOfWork,
  unitTime,
} from "./measure.ts";
import { caseName, figure, row, table, target } from "./report.ts";

export const FAMILIES: Family[] = ["feeder", "bushy", "path", "slack", "community"];
/** The most units that each hard objective may take. */
const HARD_TARGETS: Record<string, number> = {
  "feeder 10,000": 100,
  "bushy 10,000": 100,
  "path 10,000": 100,
  "slack 10,000": 500,
  "feeder 100,000": 150,
  "bushy 100,000": 150,
  "community 1,000": 5000,
};

export async function measureGrowth({ solver, seed }: Context): Promise<void> {
  table("Growth, in ms (and units)", "Network", "One unit", ...OBJECTIVES.map((objective) => `\`${objective}\``));
  for (const family of FAMILIES) {
    for (const size of [1000, 10_000, 100_000]) {
      const [network, name] = [families[family](size, seed), caseName(family, size)];
      const unit = await unitTime(network);
      const cell = (time: number): string => `${figure(time)} (${figure(time / unit)})`;
      const exact = await solveTime(solver, network, { objective: "min-max-load" });
      if (size === 100_000) target(`${name}, min-max-load: 10 units`, exact <= 10 * unit);

      const cells = [cell(exact), "", ""];
      for (const [i, objective] of HARD_OBJECTIVES.entries()) {
        // One bus with 33,000 members: a pass takes time quadratic in its degree.
        if (family === "community" && size > 10_000) break;
        const time = await solveTime(solver, network, { objective });
        if (name in HARD_TARGETS)
          target(`${name}, ${objective}: ${HARD_TARGETS[name]} units`, time <= HARD_TARGETS[name] * unit);
        cells[i + 1] = cell(time);
      }
      row(name, figure(unit), ...cells);
    }
  }
}

/** Solving and the unit take turns, so that a machine whose speed drifts does not distort their ratio. */
export async function measureMillion({ solver, seed }: Context): Promise<void> {
  table("`min-max-load` on a million nodes", "Family", "One unit, ms", "Solving, ms", "Units");
  for (const family of FAMILIES) {
    const network = families[family](1_000_000, seed);
    const [unitTimes, solveTimes]: number[][] = [[], []];
    for (let round = 0; round < 5; round++) {
      unitTimes.push(await timeOf(() => unitOfWork(network)));
      solveTimes.push(await timeOf(() => solveFully(solver, network, {})));
    }
    const [unit, time] = [median(unitTimes), median(solveTimes)];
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
