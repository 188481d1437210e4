import type { Answer, Network } from "gridbalance";
import loadHighs from "highs";
import { type Family, families } from "../../tools/families.mjs";
import { toLp } from "../../tools/milp.mjs";
import { type Context, geometricMean, type LoadObjective, OBJECTIVES, solveFully, solveTime } from "./measure.ts";
import { caseName, figure, row, table, target } from "./report.ts";

const CUT_OFF_SECONDS = 20;
const EPSILON = 0.001;
/** HiGHS decides feasibility with tolerances, so its values are only this close to true ones. */
const HIGHS_TOLERANCE = 1e-5;
const CASES: [Family, number][] = [
  ["feeder", 1000],
  ["bushy", 1000],
  ["path", 1000],
  ["slack", 1000],
  ["community", 100],
];
const SAME_GAP = {
  "min-max-load": { mip_rel_gap: 0, mip_abs_gap: 0 },
  "max-min-load": { mip_rel_gap: EPSILON, mip_abs_gap: 0 },
  "min-load-reserve": { mip_rel_gap: 0, mip_abs_gap: EPSILON },
};

export interface Comparison {
  network: string;
  objective: LoadObjective;
  ours: number;
  highs: number;
  cutOff: boolean;
}

interface HighsRun {
  time: number;
  value: number;
  cutOff: boolean;
}

export async function compareWithHighs({ solver, seed }: Context): Promise<Comparison[]> {
  const highs = await loadHighs();
  // Writing the program is left out of HiGHS's time, while our calls are timed whole.
  const run = (network: Network, objective: LoadObjective): HighsRun => {
    const program = toLp(network, objective);
    const start = performance.now();
    const { Status, ObjectiveValue } = highs.solve(program, { ...SAME_GAP[objective], time_limit: CUT_OFF_SECONDS });
    const time = performance.now() - start;
    if (Status !== "Optimal" && Status !== "Time limit reached") throw new Error(`HiGHS ended with "${Status}".`);
    return { time, value: ObjectiveValue, cutOff: Status !== "Optimal" };
  };
  for (const objective of OBJECTIVES) run(families.feeder(200, seed), objective);

  table("Beside HiGHS", "Network", "Objective", "gridbalance, ms", "HiGHS, ms", "Times faster");
  const comparisons: Comparison[] = [];
  for (const [family, size] of CASES) {
    const [network, name] = [families[family](size, seed), caseName(family, size)];
    for (const objective of OBJECTIVES) {
      const options = { objective, epsilon: EPSILON };
      const ours = await solveTime(solver, network, options);
      const theirs = run(network, objective);
      checkAgreement(await solveFully(solver, network, options), theirs, objective, name);
      const [time, over] = theirs.cutOff ? [1000 * CUT_OFF_SECONDS, "over "] : [theirs.time, ""];
      row(
        name,
        `\`${objective}\``,
        figure(ours),
        theirs.cutOff ? "cut off at 20,000" : figure(time),
        over + figure(time / ours),
      );
      target(`${name}, ${objective}: 10 times as fast as HiGHS`, time >= 10 * ours);
      comparisons.push({ network: name, objective, ours, highs: time, cutOff: theirs.cutOff });
    }
  }
  const mean = geometricMean(comparisons.map(({ highs, ours }) => highs / ours));
  console.log(`\nGeometric mean: ${figure(mean)} times faster. All answers agree.`);
  target("200 times as fast as HiGHS in geometric mean", mean >= 200);
  return comparisons;
}

/** HiGHS may not beat our bound, nor, where it finished, lie further from our value than the gap. */
function checkAgreement(ours: Answer, theirs: HighsRun, objective: LoadObjective, name: string): void {
  if (theirs.cutOff && !Number.isFinite(theirs.value)) return;
  const worseBy = (a: number, b: number): number => (objective === "max-min-load" ? b - a : a - b);
  const { mip_rel_gap, mip_abs_gap } = SAME_GAP[objective];
  const beatsBound = worseBy(ours.bound, theirs.value) > HIGHS_TOLERANCE;
  const lags = worseBy(theirs.value, ours.value) > mip_abs_gap + mip_rel_gap * ours.value + HIGHS_TOLERANCE;
  if (beatsBound || (lags && !theirs.cutOff)) {
    throw new Error(`${name}, ${objective}: HiGHS has ${theirs.value}; we have ${ours.value}, bound ${ours.bound}.`);
  }
}
