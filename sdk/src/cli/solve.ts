import type { Network, Progress, Solution, SolveOptions } from "../core/types.ts";
import { writeResultCsv } from "../formats/index.ts";
import { createSolver, solve } from "../index.ts";
import type { Command } from "./command.ts";
import { exitStatusOf } from "./exit.ts";
import { OUTPUT, optionsOf, READING, SOLVING } from "./flags.ts";
import { loadNetwork } from "./input.ts";
import { describeGap, OBJECTIVE_NAMES } from "./report/figures.ts";
import { addCapacityHint } from "./report/hints.ts";
import { addSolution, NO_ANSWER } from "./report/solution.ts";
import { printCsv, printJson, printLines, tell } from "./terminal/output.ts";
import { Page } from "./terminal/page.ts";
import { ProgressLine, showsProgress } from "./terminal/progress.ts";
import { screenOf } from "./terminal/screen.ts";

export const solveCommand: Command = {
  name: "solve",
  usage: "FILE...",
  summary: "find the best way to run a network, or explain why there is none",
  groups: [SOLVING, READING, OUTPUT],
  examples: [
    "solve grid.json",
    "solve nodes.csv edges.csv --objective min-load-reserve",
    "solve case70da.m --sharing none --ties choose",
  ],

  async run(files, values): Promise<void> {
    const { network, format } = await loadNetwork(files, values);
    const options = optionsOf<SolveOptions>(SOLVING, values);
    const solution = await (showsProgress(values.quiet) ? solveWithProgress : solve)(network, options);
    process.exitCode = exitStatusOf(solution);
    if (values.json) return printJson(solution);
    if (values.csv) {
      if (solution.status === "infeasible") return tell("error", `Infeasible. ${solution.conflict.message}`);
      return solution.status === "unknown" ? tell("error", NO_ANSWER) : printCsv(writeResultCsv(network, solution));
    }
    const page = new Page(screenOf(process.stdout), values.all === true);
    addSolution(page, network, solution, options);
    if (values.sourceCapacity === undefined) addCapacityHint(page, format, solution);
    return printLines(page.lines);
  },
};

/** Solves on another thread, so that this one can draw, and can stop the search on Ctrl-C. */
async function solveWithProgress(network: Network, options: SolveOptions): Promise<Solution> {
  const { objective = "min-max-load" } = options;
  const solver = await createSolver({ worker: true });
  let latest: Progress | undefined;
  const describe = (seconds: number): string => {
    const figures =
      latest && objective !== "feasible" && Number.isFinite(latest.value + latest.bound) && describeGap(latest);
    const state = figures ? `${OBJECTIVE_NAMES[objective]} ${figures.value}, bound ${figures.bound}` : "no answer yet";
    return `After ${seconds.toFixed(1)} s: ${state}`;
  };
  const stop = new AbortController();
  const line = new ProgressLine(describe, () => stop.abort());
  const onProgress = (progress: Progress): void => {
    latest = progress;
  };
  try {
    return await solver.solve(network, { ...options, onProgress, stopSignal: stop.signal });
  } finally {
    line.stop();
    solver.dispose();
  }
}
