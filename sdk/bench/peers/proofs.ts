import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Grid, GridSolver, Plan } from "gridbalance";
import { readGrid } from "gridbalance/formats";
import { cpuClock, geometricMean, median, timed } from "../measure.ts";
import { figure, row, table, target } from "../report.ts";
import type { Ask } from "./python.ts";

export const FEEDERS = ["case16ci", "case33bw", "case70da", "case118zh", "case136ma"];

const TIME_LIMIT_MS = 300_000;
/** Our side is repeated, up to five times, until it has taken this long. */
const REPEAT_MS = 3000;
/** SCIP's bound may lie below the losses by its gap, and by what its cones are allowed to miss. */
const SCIP_TOLERANCE = 1e-4;

/**
 * The grid that both sides get, without two placeholders that no state can keep: 10 MW for every
 * source whatever the demand, and a consumer's bus of case16ci that must be at exactly 1 per unit.
 */
function readFeeder(file: string): Grid {
  const { grid } = readGrid(readFileSync(file));
  for (const source of grid.sources) delete source.maxMw;
  for (const bus of grid.buses) {
    if (bus.minVoltage === bus.maxVoltage) Object.assign(bus, { minVoltage: 0.9, maxVoltage: 1.1 });
  }
  return grid;
}

async function prove(solver: GridSolver, grid: Grid): Promise<[plan: Plan, time: number]> {
  const times: number[] = [];
  for (let total = 0; ; ) {
    const options = { objective: "min-losses", epsilon: 0, timeLimit: TIME_LIMIT_MS } as const;
    const [plan, time] = await timed(() => solver.plan(grid, options), cpuClock);
    times.push(time);
    total += time;
    if (times.length === 5 || total > REPEAT_MS) return [plan, median(times)];
  }
}

/** The losses of SCIP's state by our power flow. Throws unless that state is one that a plan could take. */
async function lossesWith(solver: GridSolver, grid: Grid, closed: string[]): Promise<number> {
  const branches = grid.branches.map((branch) => ({
    ...branch,
    switches: [{ id: branch.id, open: !closed.includes(branch.id) }],
  }));
  const flow = await solver.powerFlow({ ...grid, branches });
  if (!flow.radial || flow.violations.length > 0) throw new Error("SCIP's state is not radial, or breaks a limit.");
  return flow.losses;
}

export async function raceProofs(solver: GridSolver, ask: Ask, folder: string, names: string[]): Promise<void> {
  const columns = ["SCIP, kW", "its s", "`plan`, kW", "its bound", "its s", "Times sooner"];
  table("Proving least losses, beside SCIP", "Feeder", ...columns);
  const kilowatts = (megawatts: number): string => (1000 * megawatts).toFixed(3);
  const ratios: number[] = [];
  for (const name of names) {
    const grid = readFeeder(join(folder, `${name}.m`));
    const scip = await ask("scip", grid, TIME_LIMIT_MS / 1000);
    const [plan, time] = await prove(solver, grid);
    const isProved = plan.status === "optimal";
    const losses = scip.proved ? await lossesWith(solver, grid, scip.closed) : undefined;
    const ratio = scip.time / time;
    row(
      name,
      losses === undefined ? `at least ${kilowatts(scip.bound)}` : kilowatts(losses),
      figure(scip.time / 1000),
      kilowatts(plan.value),
      isProved ? "optimal" : kilowatts(plan.bound),
      figure(time / 1000),
      isProved ? `${scip.proved ? "" : "over "}${figure(ratio)}` : "not proved",
    );
    target(`${name}: our plan keeps every limit`, plan.after.violations.length === 0);
    target(`${name}: our plan is no better than SCIP's bound`, plan.value >= scip.bound * (1 - SCIP_TOLERANCE));
    if (losses !== undefined) {
      target(`${name}: SCIP's cones are tight`, losses <= scip.bound * (1 + SCIP_TOLERANCE));
      target(`${name}: SCIP's optimum equals ours`, Math.abs(plan.value / losses - 1) <= 1e-6);
    }
    target(`${name}: proved sooner than by SCIP`, isProved && ratio > 1);
    if (isProved) ratios.push(ratio);
  }
  const mean = geometricMean(ratios);
  if (ratios.length > 1) console.log(`\nGeometric mean of the ${ratios.length} proved: ${figure(mean)} times sooner.`);
  if (names.length < FEEDERS.length) return;
  target("proofs: 10 times sooner than SCIP in geometric mean", ratios.length === names.length && mean >= 10);
}
