import { type EvaluateOptions, evaluate } from "gridbalance";
import { readOrientation, writeResultCsv } from "gridbalance/formats";
import type { Command } from "../command.ts";
import { EXIT } from "../exit.ts";
import { OUTPUT, optionsOf, READING } from "../flags.ts";
import { loadFile, requiredFile, warn } from "../input.ts";
import { printCsv, printJson, printPage, tell } from "../terminal/output.ts";
import { addEvaluation, hasFlows } from "./evaluation.ts";
import { EVALUATING } from "./flags.ts";
import { loadNetwork } from "./input.ts";

const ORIENTATION =
  "a JSON list of arcs, a table with the columns from and to, or what solve printed with --json or --csv";

export const evaluateCommand: Command = {
  name: "evaluate",
  usage: "FILE... --orientation FILE",
  summary: "judge a given orientation, and list every violation",
  groups: [
    { title: "Required", flags: { orientation: { value: "FILE", help: ORIENTATION } } },
    EVALUATING,
    READING,
    OUTPUT,
  ],
  examples: [
    "evaluate grid.json --orientation result.json",
    "evaluate grid.json --orientation arcs.csv --utilization 80%",
  ],

  async run(files, values): Promise<void> {
    const path = requiredFile(values, "orientation", ORIENTATION);
    const given = await loadNetwork(files, values, [path]);
    const options = optionsOf<EvaluateOptions>(EVALUATING, values);
    const stored = [await loadFile(path)];
    const { network, orientation, warnings } = readOrientation(stored, given.network, optionsOf(READING, values));
    warn(warnings, values);
    const evaluation = await evaluate(network, orientation, options);
    process.exitCode = evaluation.feasible ? EXIT.solved : EXIT.infeasible;
    if (values.json) return printJson(evaluation);
    if (values.csv) {
      for (const { message } of evaluation.violations) tell("error", message);
      return hasFlows(evaluation) ? printCsv(writeResultCsv(network, evaluation)) : undefined;
    }
    return printPage(values.all, (page) => addEvaluation(page, network, evaluation, options));
  },
};
