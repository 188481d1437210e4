import { type Answer, createSolver, type GridSolver, type Network, type SolveOptions, type Solver } from "gridbalance";

export const OBJECTIVES = ["min-max-load", "max-min-load", "min-load-reserve"] as const;
export const HARD_OBJECTIVES = ["max-min-load", "min-load-reserve"] as const;
export type LoadObjective = (typeof OBJECTIVES)[number];

/** Real networks that belong to others, beside the checkout. The benchmark runs from .build/. */
export const SHARED = new URL("../../shared/", import.meta.url);

export interface Context {
  solver: GridSolver;
  seed: number;
}

/** In milliseconds. */
type Clock = () => number;

const wallClock: Clock = () => performance.now();

/** That of all threads, so V8's compiler and collector count too. */
export const cpuClock: Clock = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};

/** What a call gives, and the milliseconds that it takes. */
export async function timed<T>(call: () => T | Promise<T>, clock = wallClock): Promise<[result: T, time: number]> {
  const start = clock();
  const result = await call();
  return [result, clock() - start];
}

export const timeOf = async (call: () => unknown, clock?: Clock): Promise<number> => (await timed(call, clock))[1];

export function median(times: number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1];
}

export function geometricMean(ratios: number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

/** The median time of a call in milliseconds, over at least three runs and about 0.3 s. */
export async function medianTime(call: () => unknown, clock?: Clock): Promise<number> {
  const times: number[] = [];
  for (let total = 0; times.length < 3 || total < 300; total += times[times.length - 1])
    times.push(await timeOf(call, clock));
  return median(times);
}

/** The median time of each call. They take turns, so that a machine whose speed drifts does not distort their ratios. */
export async function inTurns(calls: (() => unknown)[], rounds: number): Promise<number[]> {
  const times = calls.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, call] of calls.entries()) times[i].push(await timeOf(call));
  }
  return times.map(median);
}

/** The yardstick that makes figures comparable across machines. */
export function unitOfWork(network: Network): unknown {
  return JSON.parse(JSON.stringify(network));
}

export function unitTime(network: Network): Promise<number> {
  return medianTime(() => unitOfWork(network));
}

/** Solves, and throws unless the gap is closed. */
export async function solveFully(solver: Solver, network: Network, options: SolveOptions): Promise<Answer> {
  const solution = await solver.solve(network, options);
  if (solution.status === "optimal" || solution.status === "within-epsilon") return solution;
  throw new Error(`${JSON.stringify(options)} on ${network.nodes.length} nodes ended as "${solution.status}".`);
}

export function solveTime(solver: Solver, network: Network, options: SolveOptions): Promise<number> {
  return medianTime(() => solveFully(solver, network, options));
}

/** Runs work on an instance of its own, since an instance's memory never shrinks. */
export async function withFreshSolver<T>(work: (solver: GridSolver) => Promise<T>): Promise<T> {
  const solver = await createSolver();
  try {
    return await work(solver);
  } finally {
    solver.dispose();
  }
}

export function megabytes(solver: Solver): number {
  return solver.memoryBytes() / 2 ** 20;
}
