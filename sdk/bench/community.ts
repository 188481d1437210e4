import type { Network, SolveOptions, Solver } from "gridbalance";
import { type Family, families } from "../../tools/families.mjs";
import { FAMILIES } from "./growth.ts";
import { type Context, inTurns, median, solveFully } from "./measure.ts";
import { caseName, figure, row, table, target } from "./report.ts";

interface Variant {
  name: string;
  options(network: Network): SolveOptions;
  /** How many plain solves it may take at 10,000 nodes. */
  most: number;
}

const VARIANTS: Variant[] = [
  { name: "`refine`", options: () => ({ refine: true }), most: 30 },
  { name: "free sharing", options: () => ({ sharing: "free" }), most: 10 },
  { name: "`backup`", options: (network) => ({ backup: [largestSource(network)] }), most: 3 },
];
const SIZES = [
  { size: 1000, rounds: 5 },
  { size: 10_000, rounds: 3 },
  { size: 100_000, rounds: 1 },
];
const PASSES = 5;
const MOST_GROWTH = 20;
const MOST_OVERRUN = 100;

function largestSource({ nodes }: Network): string {
  const sources = nodes.filter((node) => node.type === "source");
  return sources.reduce((largest, each) => (each.capacity > largest.capacity ? each : largest)).id;
}

/** For each size, the time of a plain solve and then of each variant. The sizes take turns too, since they are compared. */
async function timesOn({ solver, seed }: Context, family: Family): Promise<number[][]> {
  const calls = SIZES.map(({ size }) => {
    const network = families[family](size, seed);
    const asked = [{}, ...VARIANTS.map(({ options }) => options(network))];
    return asked.map((options) => () => solveFully(solver, network, options));
  });
  const passes = SIZES.map((): number[][] => []);
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [i, { rounds }] of SIZES.entries()) passes[i].push(await inTurns(calls[i], rounds));
  }
  return passes.map((own) => own[0].map((_, call) => median(own.map((times) => times[call]))));
}

export async function measureCommunity(context: Context): Promise<void> {
  const names = VARIANTS.map(({ name }) => name);
  table("Options for communities, in ms (and plain solves)", "Network", "Plain", ...names);
  for (const family of FAMILIES) {
    let smaller: number[] | undefined;
    for (const [place, [plain, ...times]] of (await timesOn(context, family)).entries()) {
      const { size } = SIZES[place];
      const name = caseName(family, size);
      row(name, figure(plain), ...times.map((time) => `${figure(time)} (${figure(time / plain)})`));
      for (const [i, { most }] of VARIANTS.entries()) {
        if (size === 10_000) target(`${name}, ${names[i]}: ${most} plain solves`, times[i] <= most * plain);
        if (!smaller) continue;
        target(`${name}, ${names[i]}: ${MOST_GROWTH} times a tenth of the nodes`, times[i] <= MOST_GROWTH * smaller[i]);
      }
      smaller = times;
    }
  }
  await measureStops(context);
}

/** Each way to end a call after so many milliseconds. */
const ENDINGS: Record<string, (after: number) => SolveOptions> = {
  timeLimit: (after) => ({ timeLimit: after }),
  stopSignal: (after) => ({ stopSignal: AbortSignal.timeout(after) }),
  signal: (after) => ({ signal: AbortSignal.timeout(after) }),
};

async function isCutShort(solver: Solver, network: Network, options: SolveOptions): Promise<boolean> {
  try {
    const solution = await solver.solve(network, options);
    return solution.status !== "optimal" || solution.refined === false;
  } catch (error) {
    if (error === options.signal?.reason) return true;
    throw error;
  }
}

/** Ends each variant at several points of its run, on every family. */
async function measureStops({ solver, seed }: Context): Promise<void> {
  table("Limits and signals at 10,000 nodes", "Option", "Ended by", "Runs cut short", "Longest overrun, ms");
  const networks = FAMILIES.map((family) => families[family](10_000, seed));
  for (const { name, options } of VARIANTS) {
    for (const [ending, endAfter] of Object.entries(ENDINGS)) {
      let [cutShort, longest] = [0, 0];
      for (const network of networks) {
        const asked = options(network);
        for (const after of [1, 3, 10, 30, 100]) {
          const start = performance.now();
          if (await isCutShort(solver, network, { ...asked, ...endAfter(after) })) cutShort++;
          longest = Math.max(longest, performance.now() - start - after);
        }
      }
      row(name, `\`${ending}\``, figure(cutShort), figure(longest));
      target(`${name}: ${ending} obeyed within ${MOST_OVERRUN} ms`, cutShort > 0 && longest <= MOST_OVERRUN);
    }
    for (const network of networks) {
      const workLimit = 2 * network.nodes.length + 1000;
      target(`${name}: workLimit obeyed`, await isCutShort(solver, network, { ...options(network), workLimit }));
    }
  }
}
