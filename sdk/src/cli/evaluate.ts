import type { Arc, EvaluateOptions } from "../core/types.ts";
import { isRecord, quote } from "../core/wording.ts";
import { type ReadOptions, writeResultCsv } from "../formats/index.ts";
import { unreadable, Warnings } from "../formats/messages.ts";
import { readArcs } from "../formats/tables/arcs.ts";
import { decodeFiles } from "../formats/text/decode.ts";
import { parseJson } from "../formats/text/json.ts";
import { evaluate } from "../index.ts";
import type { Command } from "./command.ts";
import { EXIT } from "./exit.ts";
import { EVALUATING, OUTPUT, optionsOf, READING, type Values } from "./flags.ts";
import { loadFile, loadNetwork, requiredFile, warn } from "./input.ts";
import { addEvaluation, hasFlows } from "./report/evaluation.ts";
import { printCsv, printJson, printLines, tell } from "./terminal/output.ts";
import { Page } from "./terminal/page.ts";
import { screenOf } from "./terminal/screen.ts";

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
    const { network } = await loadNetwork(files, values, [path]);
    const options = optionsOf<EvaluateOptions>(EVALUATING, values);
    const ids = new Set(network.nodes.map((node) => node?.id));
    const evaluation = await evaluate(network, await loadOrientation(path, ids, values), options);
    process.exitCode = evaluation.feasible ? EXIT.solved : EXIT.infeasible;
    if (values.json) return printJson(evaluation);
    if (values.csv) {
      for (const { message } of evaluation.violations) tell("error", message);
      return hasFlows(evaluation) ? printCsv(writeResultCsv(network, evaluation)) : undefined;
    }
    const page = new Page(screenOf(process.stdout), values.all === true);
    addEvaluation(page, network, evaluation, options);
    return printLines(page.lines);
  },
};

async function loadOrientation(path: string, ids: Set<string>, values: Values): Promise<Arc[]> {
  const warnings = new Warnings();
  const [file] = decodeFiles([await loadFile(path)], optionsOf<ReadOptions>(READING, values), warnings);
  warn(warnings.list(), values);
  const json = /^\s*[[{]/.test(file.text) ? parseJson(file) : readArcs(file, ids);
  const arcs = isRecord(json) ? json.orientation : json;
  if (Array.isArray(arcs)) return arcs;
  if (isRecord(json) && typeof json.status === "string") {
    throw unreadable(file, `This result has no orientation, as its status is ${quote(json.status)}.`);
  }
  throw unreadable(file, `This is not an orientation. Give ${ORIENTATION}.`);
}
