import type { Answer } from "gridbalance";
import { switchingOf, writeResultCsv } from "gridbalance/formats";
import { networkWith } from "gridbalance/report";
import type { Command } from "./command.ts";
import { exitStatusOf } from "./exit.ts";
import { OUTPUT, READING } from "./flags.ts";
import { GridCatalogue } from "./grid/equipment.ts";
import { addSwitchRows } from "./grid/steps.ts";
import { alternativesTo } from "./network/alternatives.ts";
import { describeProgress } from "./network/figures.ts";
import { CHANGING, SOLVING, TRACING } from "./network/flags.ts";
import { addCapacityHint } from "./network/hints.ts";
import { loadNetwork } from "./network/input.ts";
import { networkOptionsOf } from "./network/options.ts";
import { addSolution, NO_ANSWER } from "./network/solution.ts";
import { searchWithProgress } from "./search.ts";
import { printCsv, printJson, printPage, tell } from "./terminal/output.ts";
import { verdictOn } from "./verdict.ts";

export const solveCommand: Command = {
  name: "solve",
  usage: "FILE...",
  summary: "find the best way to run a network in the paper's exact model, or explain why there is none",
  groups: [SOLVING, CHANGING, TRACING, READING, OUTPUT],
  examples: [
    "solve grid.json",
    "solve nodes.csv edges.csv --objective min-load-reserve",
    "solve case70da.m --sharing none --ties choose",
    "solve community.json --backup grid --sharing free --trace",
  ],

  async run(files, values): Promise<void> {
    const input = await loadNetwork(files, values);
    const { network, grid, format } = input;
    const options = networkOptionsOf(values, network);
    const solution = await searchWithProgress(
      values.quiet,
      (solver, watching) => solver.solve(network, { ...options, ...watching }),
      (progress) => describeProgress(progress, options.objective),
    );
    process.exitCode = exitStatusOf(solution);
    const isReport = !values.json && !values.csv;
    const verdict = isReport || !values.quiet ? await verdictOn(input, solution, options) : undefined;
    if (verdict && !isReport) tell(verdict.alarms ? "warning" : "hint", verdict.sentences.join(" "));
    if (values.json) return printJson(solution);
    const changed = networkWith(network, options);
    if (values.csv) {
      if (solution.status === "infeasible") return tell("error", `Infeasible. ${solution.conflict.message}`);
      return solution.status === "unknown" ? tell("error", NO_ANSWER) : printCsv(writeResultCsv(changed, solution));
    }
    const hints = await alternativesTo(solution, network, options);
    return printPage(values.all, (page) => {
      const addOwnSwitches = (answer: Answer): void =>
        grid && addSwitchRows(page, new GridCatalogue(grid), switchingOf(grid, answer, options.lost).actions);
      addSolution(page, { network: changed, verdict, addOwnSwitches }, solution, options);
      if (values.sourceCapacity === undefined) addCapacityHint(page, format, solution);
      for (const hint of hints) page.hint(hint);
    });
  },
};
