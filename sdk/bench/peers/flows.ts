import { readFileSync } from "node:fs";
import type { Grid, GridSolver } from "gridbalance";
import { readGrid } from "gridbalance/formats";
import { solveFlow } from "../flow.ts";
import { cpuClock, median, medianTime } from "../measure.ts";
import { figure, row, table, target } from "../report.ts";
import type { Ask } from "./python.ts";

async function savedGrid(ask: Ask, name: string): Promise<Grid> {
  return readGrid(readFileSync((await ask("save", name)).file)).grid;
}

/** The sides take turns, so that a machine whose speed drifts does not distort their ratio. */
async function takeTurns(
  solver: GridSolver,
  grid: Grid,
  rounds: number,
  peer: () => Promise<{ time: number }>,
): Promise<[ours: number, theirs: number]> {
  const ours: number[] = [];
  const theirs: number[] = [];
  for (let round = 0; round < rounds; round++) {
    ours.push(await medianTime(() => solveFlow(solver, grid), cpuClock));
    theirs.push((await peer()).time);
  }
  return [median(ours), median(theirs)];
}

const size = (grid: Grid): string => grid.buses.length.toLocaleString("en");

export async function raceGridModel(solver: GridSolver, ask: Ask): Promise<void> {
  const columns = ["Buses", "`powerFlow`, ms", "Build and solve, ms", "Times as long"];
  table("`powerFlow` beside power-grid-model", "Grid", ...columns);
  for (const name of ["oberrhein", "schutterwald"]) {
    const grid = await savedGrid(ask, name);
    const [ours, theirs] = await takeTurns(solver, grid, 7, () => ask("gridModel", grid));
    row(name, size(grid), ...[ours, theirs, ours / theirs].map(figure));
    const { voltages } = await ask("gridModel", grid);
    const { buses } = await solver.powerFlow(grid);
    const agrees = buses.every(({ voltage }, i) => Math.abs((voltage ?? 0) - voltages[i]) <= 1e-6);
    target(`${name}: the voltages of power-grid-model, within 1e-6`, agrees);
    if (name === "schutterwald") target(`${name}: 3 times power-grid-model's time`, ours <= 3 * theirs);
  }
}

export async function raceRunpp(solver: GridSolver, ask: Ask, names: string[]): Promise<void> {
  table("`powerFlow` beside `runpp` with numba", "Grid", "Buses", "`powerFlow`, ms", "`runpp`, ms", "Times faster");
  for (const name of names) {
    const grid = await savedGrid(ask, name);
    const [ours, theirs] = await takeTurns(solver, grid, 3, () => ask("runpp", name));
    row(name, size(grid), ...[ours, theirs, theirs / ours].map(figure));
    target(`${name}: faster than runpp`, ours < theirs);
  }
}
