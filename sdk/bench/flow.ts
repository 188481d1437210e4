import { existsSync, readFileSync } from "node:fs";
import type { Branch, Grid, GridSolver } from "gridbalance";
import { readGrid } from "gridbalance/formats";
import { random } from "../../tools/families.mjs";
import { type Context, median, medianTime, megabytes, SHARED, withFreshSolver } from "./measure.ts";
import { figure, row, table, target } from "./report.ts";

const HEAD = { format: "gridbalance-grid", version: 1 } as const;

/** Copies of a grid as one island: a single source feeds, over short lines, each bus that had one. */
function joined(grid: Grid, copies: number): Grid {
  const copied = <T extends { id: string }>(list: T[] = [], rename: (item: T, own: (id: string) => string) => object) =>
    Array.from({ length: copies }, (_, copy) => {
      const own = (id: string): string => `${id}/${copy}`;
      return list.map((item) => ({ ...item, id: own(item.id), ...rename(item, own) }));
    }).flat();
  const onBus = <T extends { id: string; bus: string }>(list?: T[]) =>
    copied(list, ({ bus }, own) => ({ bus: own(bus) }));
  const branches = copied(grid.branches, ({ from, to, switches }, own) => ({
    from: own(from),
    to: own(to),
    switches: switches?.map((each) => ({ ...each, id: own(each.id) })),
  }));
  const feeders = onBus(grid.sources).map(({ id, bus }) => ({ id, from: "hub", to: bus, r: 0.01, x: 0.01 }));
  return {
    ...HEAD,
    buses: [{ id: "hub", kv: 20 }, ...copied(grid.buses, () => ({}))],
    branches: [...branches, ...feeders],
    sources: [{ ...grid.sources[0], bus: "hub" }],
    loads: onBus(grid.loads),
    generators: onBus(grid.generators),
    shunts: onBus(grid.shunts),
  };
}

/** A grid with 10 MW spread over its buses, whose lines are given by the buses that each joins. */
function generated(size: number, ohms: number, joins: (bus: number) => number[]): Grid {
  const buses = Array.from({ length: size }, (_, i) => ({ id: `bus ${i}`, kv: 20 }));
  const lineOf = (from: number, to: number): Branch => ({
    ...{ id: `line ${from}-${to}`, from: buses[from].id, to: buses[to].id },
    ...{ r: ohms, x: ohms, maxKa: 0.4 },
  });
  return {
    ...HEAD,
    buses,
    branches: buses.flatMap((_, to) => joins(to).map((from) => lineOf(from, to))),
    sources: [{ id: "grid", bus: buses[0].id }],
    loads: buses.map(({ id }, i) => ({ id: `load ${i}`, bus: id, p: 10 / size, q: 3 / size })),
  };
}

export function radial(size: number, seed: number): Grid {
  const next = random(seed);
  return generated(size, 500 / size, (bus) => (bus > 0 ? [next.int(Math.max(0, bus - 500), bus - 1)] : []));
}

export function lattice(side: number): Grid {
  return generated(side * side, 0.5, (bus) => [bus % side > 0 ? bus - 1 : -1, bus - side].filter((from) => from >= 0));
}

export async function solveFlow(solver: GridSolver, grid: Grid): Promise<void> {
  if (!(await solver.powerFlow(grid)).converged) throw new Error("A power flow of the benchmark did not converge.");
}

interface Cost {
  time: number;
  unit: number;
  memory: number;
}

/** The grids take turns, so that a machine whose speed drifts does not distort their ratios. */
async function measure(solver: GridSolver, grids: Record<string, Grid>): Promise<Cost[]> {
  // As a file would give them, whatever way they were built.
  const parsed: Grid[] = Object.values(grids).map((grid) => JSON.parse(JSON.stringify(grid)));
  const samples = parsed.map(() => ({ times: [] as number[], units: [] as number[] }));
  for (let round = 0; round < 3; round++) {
    for (const [i, grid] of parsed.entries()) {
      samples[i].times.push(await medianTime(() => solveFlow(solver, grid)));
      samples[i].units.push(await medianTime(() => JSON.parse(JSON.stringify(grid))));
    }
  }
  const costs: Cost[] = [];
  for (const [i, name] of Object.keys(grids).entries()) {
    const [time, unit] = [median(samples[i].times), median(samples[i].units)];
    const memory = await withFreshSolver(async (fresh) => {
      await solveFlow(fresh, parsed[i]);
      return megabytes(fresh);
    });
    row(name, parsed[i].buses.length.toLocaleString("en"), ...[unit, time, time / unit, memory].map(figure));
    costs.push({ time, unit, memory });
  }
  return costs;
}

export async function measureFlow({ solver, seed }: Context): Promise<void> {
  table("`powerFlow`", "Grid", "Buses", "One unit, ms", "ms", "Units", "MB");
  const file = new URL("networks/pandapower/lv_schutterwald.json", SHARED);
  if (existsSync(file)) {
    const { grid } = readGrid(readFileSync(file));
    const [one, ten] = await measure(solver, { Schutterwald: grid, "ten copies, joined": joined(grid, 10) });
    target("powerFlow on Schutterwald: 3 units", one.time <= 3 * one.unit);
    target("powerFlow on ten copies: 12 times the time", ten.time <= 12 * one.time);
    target("powerFlow on ten copies: 12 times the memory", ten.memory <= 12 * one.memory);
  } else {
    console.error("Schutterwald is skipped: ../shared/networks is absent.");
  }
  await measure(solver, { radial: radial(100_000, seed), "square mesh": lattice(100) });
}
