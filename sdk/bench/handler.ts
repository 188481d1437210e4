// The HTTP handler runs here in Node, which has the same JavaScript engine as Workers and, unlike them, a clock.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Branch, Grid, Network, Node, PlanOptions, SolveOptions } from "gridbalance";
import { createHandler, DEFAULT_LIMITS } from "gridbalance/cloudflare";
import { families, nearTie } from "../../tools/families.mjs";
import { type Capped, WORK_CEILING } from "../src/core/options.ts";
import { lattice, radial } from "./flow.ts";
import { type Context, median, medianTime, megabytes, timed, withFreshSolver } from "./measure.ts";
import { caseName, figure, row, table, target } from "./report.ts";

const TIES = 200;

function withTies({ nodes, edges }: Network): Network {
  const ties = Array.from({ length: TIES }, (_, i): Node => ({ id: `tie${i}`, type: "switch", open: true }));
  const ends = ties.flatMap(({ id }, i) =>
    [nodes[37 * i], nodes[nodes.length - 1 - 41 * i]].map((end) => ({ from: end.id, to: id })),
  );
  return { nodes: [...nodes, ...ties], edges: [...edges, ...ends] };
}

/** Loads the Workers' build in a process of its own, since this one has already compiled the module. */
function startTimes(network: Network, grid: Grid): number[] {
  const program = `import { readFileSync } from "node:fs";
    globalThis.compiled = new WebAssembly.Module(readFileSync("dist/gridbalance.wasm"));
    const script = readFileSync("dist/workerd.js", "utf8").replace(/^import compiled .*/m, "");
    const [network, grid] = ${JSON.stringify([network, grid])};
    let sdk;
    for (const step of [
      async () => { sdk = await import("data:text/javascript," + encodeURIComponent(script)); },
      () => sdk.solve(network),
      () => sdk.powerFlow(grid),
      () => sdk.createSolver(),
    ]) {
      const start = performance.now();
      await step();
      console.log(String(performance.now() - start));
    }`;
  const options = { cwd: new URL("..", import.meta.url), encoding: "utf8", env: {} } as const;
  return execFileSync(process.execPath, ["--input-type=module", "-e", program], options).trim().split("\n").map(Number);
}

function measureStart(network: Network, grid: Grid): void {
  const runs = Array.from({ length: 7 }, () => startTimes(network, grid));
  const times = runs[0].map((_, step) => median(runs.map((run) => run[step])));
  const steps = ["Start-up", "First solve, feeder 100", "First power flow, town.json", "Replacing the instance"];
  table("A new isolate", "Step", "ms");
  for (const [i, step] of steps.entries()) row(step, figure(times[i]));
  target("a Worker starts within 1 s", times[0] < 1000);
  target("its first requests take under 10 ms", Math.max(times[1], times[2]) < 10);
}

/** Gives every line a switch, and opens those that `isTie` picks. */
function switched(grid: Grid, isTie: (branch: Branch, index: number) => boolean): Grid {
  const branches = grid.branches.map((branch, i) => ({
    ...branch,
    switches: [{ id: `${i}`, open: isTie(branch, i) }],
  }));
  return { ...grid, branches };
}

/** Grids of 10,000 buses, which about fill the largest body. */
async function measureLargestGrids(seed: number): Promise<void> {
  const tree = radial(10_000, seed);
  const ties = Array.from({ length: TIES }, (_, i) => {
    return { ...tree.branches[0], id: `tie ${i}`, from: `bus ${37 * i}`, to: `bus ${9999 - 11 * i}` };
  });
  const grids = {
    "radial, with 200 ties": switched({ ...tree, branches: [...tree.branches, ...ties] }, ({ id }) =>
      id.startsWith("tie"),
    ),
    "lattice, all closed": switched(lattice(100), () => false),
  };
  const { workLimit, memoryLimit } = DEFAULT_LIMITS;
  table("Plans at the handler's limits, on one instance", "Grid", "Objective", "Status", "ms", "MB so far");
  await withFreshSolver(async (solver) => {
    for (const [name, grid] of Object.entries(grids)) {
      for (const objective of ["min-max-loading", "min-losses"] as const) {
        const options: Capped<PlanOptions> = { objective, workLimit, memoryLimit, [WORK_CEILING]: workLimit };
        const [outcome, time] = await timed(() => solver.plan(grid, options).catch(({ code }) => ({ status: code })));
        row(name, objective, outcome.status, figure(time), figure(megabytes(solver)));
      }
    }
    target("a plan leaves a Worker half of its 128 MB", megabytes(solver) <= 64);
  });
}

export async function measureHandler({ seed }: Context): Promise<void> {
  const handler = createHandler();
  const { maxNodes, workLimit, memoryLimit } = DEFAULT_LIMITS;
  const requestTime = (network: Network, options: SolveOptions): Promise<number> => {
    const body = JSON.stringify({ network, options });
    return medianTime(async () => {
      const response = await handler(new Request("http://localhost/solve", { method: "POST", body }));
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
    });
  };
  table("A request to the HTTP handler, in ms", "Network", "`min-max-load`", "`min-load-reserve`");
  for (const size of [100, 1000, 10_000, maxNodes]) {
    const network = families.feeder(size, seed);
    const times = [await requestTime(network, {}), await requestTime(network, { objective: "min-load-reserve" })];
    row(caseName("feeder", size), ...times.map(figure));
  }

  const town = JSON.parse(readFileSync(new URL("../cases/town.json", import.meta.url), "utf8"));
  measureStart(families.feeder(100, seed), town);

  const exact: SolveOptions = { objective: "min-load-reserve", epsilon: 0, fractions: true, workLimit, memoryLimit };
  const hardest: Record<string, [Network, SolveOptions?]> = {
    feeder: [families.feeder(maxNodes, seed)],
    path: [families.path(maxNodes, seed)],
    slack: [families.slack(maxNodes, seed)],
    community: [families.community(maxNodes, seed)],
    "near tie": [nearTie(maxNodes / 2 - 1, 0)],
    "feeder, ties chosen": [withTies(families.feeder(maxNodes - TIES, seed)), { ties: "choose" }],
    "feeder, `rounded-flow`": [families.feeder(maxNodes, seed), { epsilon: 0.1, method: "rounded-flow" }],
  };
  table("Exact searches at the handler's limits, on one instance", "Network", "Status", "ms", "MB so far");
  await withFreshSolver(async (solver) => {
    for (const [name, [network, options]] of Object.entries(hardest)) {
      const [{ status }, time] = await timed(() => solver.solve(network, { ...exact, ...options }));
      row(name, status, figure(time), figure(megabytes(solver)));
    }
  });
  await measureLargestGrids(seed);
}
