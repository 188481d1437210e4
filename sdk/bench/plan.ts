import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Grid, type GridSolver, outageScenarios, type PlanObjective } from "gridbalance";
import { readGrid } from "gridbalance/formats";
import * as sweeps from "../../tools/acflow.mjs";
import { anneal } from "../../tools/anneal.mjs";
import { region } from "../../tools/grids.mjs";
import { type Context, median, SHARED, timed, timeOf } from "./measure.ts";
import { figure, row, table, target } from "./report.ts";

interface Trial {
  name: string;
  text: string;
  objective: PlanObjective;
  /** The baseline's. */
  moves: number;
  /** Whether the baseline must keep the voltage limits themselves: it can only where some state does. */
  strict: boolean;
  /** The whole command is timed too. */
  command?: boolean;
}

const OBERRHEIN = "pandapower/mv_oberrhein.json";

function sharedText(file: string): string | undefined {
  const url = new URL(`networks/${file}`, SHARED);
  if (existsSync(url)) return readFileSync(url, "utf8");
  console.log(`\n${file} is skipped: there is no ../shared/networks.`);
  return undefined;
}

function trials(seed: number): Trial[] {
  const [loading, losses] = ["min-max-loading", "min-losses"] as const;
  const real = [
    { name: OBERRHEIN, objective: loading, moves: 40_000, strict: true },
    { name: "pandapower/lv_schutterwald.json", objective: loading, moves: 150_000, strict: false, command: true },
    { name: "matpower/case136ma.m", objective: losses, moves: 40_000, strict: true },
    { name: "matpower/case533mt_hi.m", objective: losses, moves: 40_000, strict: true },
  ].flatMap((trial) => {
    const text = sharedText(trial.name);
    return text ? [{ ...trial, text, name: trial.name.replace(/.*\/|\..*/g, "") }] : [];
  });
  const text = region({ buses: 10_000, ties: 250, substations: 20, seed });
  return [...real, { name: "10,000 buses", text, objective: loading, moves: 400_000, strict: true, command: true }];
}

/**
 * The baseline's time and value. It cuts an open line at both ends, and a plan at one, which leaves
 * it charged. So its state is valued both ways, and the better figure is the one to reach.
 */
async function runBaseline(solver: GridSolver, grid: Grid, trial: Trial): Promise<{ time: number; value: number }> {
  const model = sweeps.readGrid(trial.text);
  const losses = trial.objective === "min-losses";
  const [found, time] = await timed(() => anneal(model, { ...trial, objective: losses ? "losses" : "balance" }));
  if (!found) throw new Error(`The baseline found no state for ${trial.name}.`);
  const actions = model.branches
    .filter(({ id, cut }) => found.open.has(id) !== cut.length > 0)
    .map(({ id }) => ({ id, action: found.open.has(id) ? ("open" as const) : ("close" as const) }));
  const flows = [sweeps.flow(model, found.open), await solver.powerFlow(grid, { actions })];
  return { time, value: Math.min(...flows.map((flow) => (losses ? flow.losses : flow.maxLoading))) };
}

/** Plans with the default work, and notes when progress first tells of a value as good as the given one. */
async function race(solver: GridSolver, grid: Grid, objective: PlanObjective, goal: number) {
  const start = performance.now();
  let reached = Infinity;
  const plan = await solver.plan(grid, {
    objective,
    epsilon: 0,
    onProgress({ value }) {
      if (value <= goal * (1 + 1e-9)) reached = Math.min(reached, performance.now() - start);
    },
  });
  return { reached, whole: performance.now() - start, value: plan.value };
}

/** The time and the peak memory of the command with default options, from its start to its end. */
function runCommand(text: string): { time: number; megabytes: number } {
  const folder = mkdtempSync(join(tmpdir(), "gridbalance-"));
  const file = join(folder, "grid");
  const tellPeak = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
  const command = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
  try {
    writeFileSync(file, text);
    const start = performance.now();
    // A shell stands between, since a direct child's peak starts at this process's size.
    const words = [process.execPath, "--import", tellPeak, command, "plan", file];
    const { status, stderr } = spawnSync("sh", ["-c", '"$@"; exit $?', "sh", ...words]);
    const time = performance.now() - start;
    if (status !== 0) throw new Error(`The command failed: ${stderr}`);
    return { time, megabytes: Number(String(stderr).trim().split("\n").at(-1)) / 1024 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function measurePlans({ solver, seed }: Context): Promise<void> {
  const all = trials(seed);
  const columns = ["Baseline", "its ms", "Reached in ms", "Times sooner", "Plan", "its ms", "Command, ms", "its MB"];
  table("Plans beside the baseline", "Grid", "Objective", ...columns);
  let product = 1;
  for (const trial of all) {
    const { grid } = readGrid(trial.text);
    const baseline = await runBaseline(solver, grid, trial);
    const races = [];
    for (let run = 0; run < 3; run++) races.push(await race(solver, grid, trial.objective, baseline.value));
    const reached = median(races.map((each) => each.reached));
    const sooner = baseline.time / reached;
    product *= sooner;
    const command = trial.command ? runCommand(trial.text) : undefined;
    row(
      ...[trial.name, trial.objective, baseline.value.toFixed(6), figure(baseline.time)],
      ...[figure(reached), figure(sooner), races[0].value.toFixed(6), figure(median(races.map(({ whole }) => whole)))],
      ...(command ? [figure(command.time), figure(command.megabytes)] : ["", ""]),
    );
    target(`plan reaches the baseline 5 times sooner on ${trial.name}`, sooner >= 5);
    if (!command) continue;
    target(`the command takes under half the baseline's time on ${trial.name}`, command.time < baseline.time / 2);
    target(`the command stays under 256 MB on ${trial.name}`, command.megabytes < 256);
  }
  const mean = product ** (1 / all.length);
  console.log(`\nIn geometric mean, ${figure(mean)} times sooner.`);
  target("plan reaches the baseline 20 times sooner in geometric mean", mean >= 20);
}

export async function measureOutages({ solver }: Context): Promise<void> {
  const text = sharedText(OBERRHEIN);
  if (!text) return;
  const { grid } = readGrid(text);
  const scenarios = outageScenarios(grid);
  const model = sweeps.readGrid(text);
  const baseline = await timeOf(() => {
    for (let seed = 1; seed <= 5; seed++) anneal(model, { objective: "balance", strict: true, moves: 40_000, seed });
  });
  const time = await timeOf(async () => {
    for await (const result of solver.planAll(grid, scenarios)) if ("error" in result) throw result.error;
  });
  table("Every outage of Oberrhein, on one thread", "Outages", "ms", "Five runs of the baseline, ms");
  row(String(scenarios.length), figure(time), figure(baseline));
  target("all outages take less time than five runs of the baseline", time < baseline);
}
