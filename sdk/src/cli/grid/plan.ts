import type { Grid, Plan, PlanOptions } from "gridbalance";
import { type ReadOptions, writePlanCsv } from "gridbalance/formats";
import { hasPlan, planObjectiveOf } from "gridbalance/report";
import type { Command } from "../command.ts";
import { exitStatusOf } from "../exit.ts";
import { type FlagGroup, OUTPUT, optionsOf, READING, type Values } from "../flags.ts";
import { warn } from "../input.ts";
import { searchWithProgress } from "../search.ts";
import { printCsv, printJson, printPage, tell } from "../terminal/output.ts";
import { describeProgress } from "./figures.ts";
import { LIMITS, OUTAGE, PLANNING } from "./flags.ts";
import { loadGrid } from "./input.ts";
import { addPlan, cautionsOf, describeFailure } from "./plan-report.ts";
import { plannedFile } from "./planned-file.ts";
import { Target } from "./target.ts";

const PLAN_OUTPUT: FlagGroup = {
  title: OUTPUT.title,
  flags: {
    write: {
      value: "FILE",
      help: "save the input (of tables, the one with the states) as planned; FILE may be that input itself",
    },
    ...OUTPUT.flags,
    csv: { help: "print the switching list as CSV" },
  },
};

export const planCommand: Command = {
  name: "plan",
  usage: "FILE...",
  summary: "find which switches to operate, in what order, within the limits of an AC power flow",
  groups: [PLANNING, LIMITS, OUTAGE, READING, PLAN_OUTPUT],
  examples: [
    "plan grid.json --max-actions 4",
    "plan case33bw.m --objective min-losses --write better.m",
    'plan grid.json --lost "line 12" --csv > switching.csv',
  ],
  statuses: "0 a plan, 1 infeasible, 2 bad input, 3 stopped with no plan, 74 FILE could not be written",

  async run(paths, values): Promise<void> {
    const target = typeof values.write === "string" ? new Target(values.write) : undefined;
    const { grid, files } = await loadGrid(paths, values);
    const options = optionsOf<PlanOptions>([PLANNING, LIMITS, OUTAGE], values);
    const result = await searchWithProgress(
      values.quiet,
      (solver, watching) => solver.plan(grid, { ...options, ...watching }),
      (progress) => describeProgress(planObjectiveOf(options), progress),
    );
    warn(result.after.warnings, values);
    process.exitCode = exitStatusOf(result);
    // The file comes first, as a reader that leaves early ends the command. The plan is printed even if that fails.
    try {
      if (hasPlan(result)) target?.write(plannedFile(files, result, optionsOf<ReadOptions>(READING, values), target));
      else if (target) tell("warning", `There is no plan, so ${target.name} is not written.`);
    } finally {
      await printPlan(grid, result, options, values);
    }
    if (target && hasPlan(result) && !values.quiet) tell("hint", `The planned state is written to ${target.name}.`);
  },
};

async function printPlan(grid: Grid, result: Plan, options: PlanOptions, values: Values): Promise<void> {
  if (values.json) return printJson(result, ["before", "after"]);
  if (values.csv) {
    if (!hasPlan(result)) return tell("error", describeFailure(result).join(" "));
    warn(cautionsOf(result), values);
    return printCsv(writePlanCsv(grid, result));
  }
  return printPage(values.all, (page) => addPlan(page, grid, result, options));
}
