import type { Network, SolveOptions } from "gridbalance";
import { families, random, subsetSum } from "../../tools/families.mjs";
import { type Context, megabytes, OBJECTIVES, solveFully, timed, withFreshSolver } from "./measure.ts";
import { caseName, figure, row, table, target } from "./report.ts";

/** An odd target for even 40-bit items: no exact search on it ends soon, or stays small. */
function endless(items: number, seed: number): Network {
  const next = random(seed);
  const values = Array.from({ length: items }, () => 2 * next.int(2 ** 38, 2 ** 39));
  const evenHalf = 2 * Math.floor(values.reduce((sum, value) => sum + value) / 4);
  return subsetSum(values, evenHalf + 1);
}

export async function measureMemory({ seed }: Context): Promise<void> {
  table("The module's memory at its peak", "Run", "MB");
  for (const size of [10_000, 100_000, 1_000_000]) {
    const network = families.feeder(size, seed);
    for (const objective of size === 1_000_000 ? OBJECTIVES.slice(0, 1) : OBJECTIVES) {
      const peak = await withFreshSolver(async (solver) => {
        await solveFully(solver, network, { objective });
        return megabytes(solver);
      });
      const name = `${caseName("feeder", size)}, \`${objective}\``;
      row(name, figure(peak));
      if (size === 10_000) target(`${name}: 64 MB`, peak < 64);
      if (size === 100_000 && objective === "min-max-load") target(`${name}: 128 MB`, peak < 128);
    }
  }
  await withFreshSolver(async (solver) => {
    const network = families.feeder(200, seed);
    const after = async (solves: number): Promise<number> => {
      for (let i = 0; i < solves; i++) await solveFully(solver, network, { objective: OBJECTIVES[i % 3] });
      return megabytes(solver);
    };
    const [warm, later] = [await after(1000), await after(10_000)];
    row("feeder 200, after 1,000 solves", figure(warm));
    row("the same, after 10,000 more", figure(later));
    target("no growth over 10,000 solves", later === warm);
  });
  await withFreshSolver(async (solver) => {
    const { status } = await solver.solve(endless(40, seed), {
      objective: "max-min-load",
      epsilon: 0,
      memoryLimit: 32,
    });
    row(`exact subset sum of 40 items, \`memoryLimit: 32\`, ending as "${status}"`, figure(megabytes(solver)));
    target("a search that runs out of memory stops with its answer", status === "stopped");
  });
}

export async function measureTimeLimits({ solver, seed }: Context): Promise<void> {
  table("Time limits from 1 to 500 ms", "Network", "Runs cut short", "Longest overrun, ms");
  const networks: [string, Network][] = [
    ["slack 10,000", families.slack(10_000, seed)],
    ["path 10,000", families.path(10_000, seed)],
    ["community 10,000", families.community(10_000, seed)],
    ["subset sum, about 10,000", endless(96, seed)],
  ];
  for (const [name, network] of networks) {
    const overruns: number[] = [];
    for (const objective of OBJECTIVES) {
      for (const timeLimit of [1, 5, 20, 50, 200, 500]) {
        const options: SolveOptions = { objective, epsilon: 0, timeLimit };
        const [{ status }, time] = await timed(() => solver.solve(network, options));
        const overrun = time - timeLimit;
        if (overrun > 0 || status === "stopped") overruns.push(overrun);
      }
    }
    row(name, figure(overruns.length), figure(Math.max(...overruns)));
    target(`${name}: a time limit kept to within 100 ms`, overruns.length > 0 && Math.max(...overruns) <= 100);
  }
}
