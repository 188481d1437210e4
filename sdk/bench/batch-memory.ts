import { existsSync, readFileSync } from "node:fs";
import { performance } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Grid, type GridScenario, type GridSolver, outageScenarios } from "gridbalance";
import { readGrid } from "gridbalance/formats";
import { megabytes, SHARED, withFreshSolver } from "./measure.ts";
import { figure, row, table, target } from "./report.ts";

const OBERRHEIN = new URL("networks/pandapower/mv_oberrhein.json", SHARED);
const TOWN = new URL("../cases/town.json", import.meta.url);
const SAMPLES = 20;
/** Megabytes by which the heap differs between two runs of the same batch, as the engine compiles and drops code. */
const NOISE = 0.5;

interface Footprint {
  module: number;
  heap: number;
}

/** Every outage in turn, again and again. Each scenario has loads of its own. */
function* rounds(outages: GridScenario[], count: number): Generator<GridScenario> {
  for (let i = 0; i < count; i++) yield { ...outages[i % outages.length], scale: { loads: 1 - (i % 7) / 100 } };
}

/** Lets a batch on this thread get as far ahead of its reader as it will, which is when it holds the most. */
async function untilIdle(): Promise<void> {
  for (;;) {
    const before = performance.eventLoopUtilization();
    await sleep(10);
    if (performance.eventLoopUtilization(before).idle > 5) return;
  }
}

/** The peak of the module's memory, and that of the objects and buffers that survive a collection. */
async function footprintOf(solver: GridSolver, grid: Grid, scenarios: number, collect: () => void): Promise<Footprint> {
  let heap = 0;
  for await (const result of solver.planAll(grid, rounds(outageScenarios(grid), scenarios))) {
    if ("error" in result) throw result.error;
    if (result.index % Math.ceil(scenarios / SAMPLES) !== 0) continue;
    await untilIdle();
    // Buffers are freed only by the collection after the one that finds them dead.
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    heap = Math.max(heap, (heapUsed + arrayBuffers) / 2 ** 20);
  }
  return { module: megabytes(solver), heap };
}

export async function measureBatchMemory(): Promise<void> {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const file = existsSync(OBERRHEIN) ? OBERRHEIN : TOWN;
  const { grid } = readGrid(readFileSync(file));
  const count = Math.max(outageScenarios(grid).length, 180);
  const measure = (size: number) => withFreshSolver((solver) => footprintOf(solver, grid, size, collect));
  // The first batch pays for compiling.
  await measure(count);
  const once = await measure(count);
  const tenfold = await measure(10 * count);

  table(`Peak memory of planAll on ${file.pathname.split("/").pop()}, in MB`, "Scenarios", "Module", "JavaScript");
  row(figure(count), figure(once.module), figure(once.heap));
  row(figure(10 * count), figure(tenfold.module), figure(tenfold.heap));
  const isFlat = tenfold.module <= once.module && tenfold.heap <= once.heap + NOISE;
  target("ten times the scenarios take no more memory", isFlat);
}
