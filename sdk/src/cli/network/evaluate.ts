import { evaluate } from "gridbalance";
import { readOrientation, writeResultCsv } from "gridbalance/formats";
import { networkWith } from "gridbalance/report";
import type { Command } from "../command.ts";
import { EXIT } from "../exit.ts";
import { OUTPUT, optionsOf, READING } from "../flags.ts";
import { loadFile, requiredFile, warn } from "../input.ts";
import { printCsv, printJson, printPage, tell } from "../terminal/output.ts";
import { addEvaluation, hasFlows } from "./evaluation.ts";
import { CHANGING, EVALUATING, TRACING } from "./flags.ts";
import { loadNetwork } from "./input.ts";
import { networkOptionsOf } from "./options.ts";

const ORIENTATION =
  "a JSON list of arcs, a table with the columns from and to, or what solve printed with --json or --csv";

export const evaluateCommand: Command = {
  name: "evaluate",
  usage: "FILE... --orientation FILE",
  summary: "judge a given orientation, and list every violation",
  groups: [
    { title: "Required", flags: { orientation: { value: "FILE", help: ORIENTATION } } },
    EVALUATING,
    CHANGING,
    TRACING,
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
    const stored = [await loadFile(path)];
    const { network, orientation, warnings } = readOrientation(stored, given.network, optionsOf(READING, values));
    const options = networkOptionsOf(values, network);
    warn(warnings, values);
    const evaluation = await evaluate(network, orientation, options);
    process.exitCode = evaluation.feasible ? EXIT.solved : EXIT.infeasible;
    if (values.json) return printJson(evaluation);
    const changed = networkWith(network, options);
    if (values.csv) {
      for (const { message } of evaluation.violations) tell("error", message);
      return hasFlows(evaluation) ? printCsv(writeResultCsv(changed, evaluation)) : undefined;
    }
    return printPage(values.all, (page) => addEvaluation(page, changed, evaluation, options));
  },
};
