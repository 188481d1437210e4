import type { Network, Objective, ScenarioResult } from "gridbalance";
import { readProfiles, type TextOptions, writeCsv } from "gridbalance/formats";
import { worstFirst } from "gridbalance/report";
import { BATCH_OUTPUT, SPREADING } from "../batch/flags.ts";
import { MOST_ROWS } from "../batch/report.ts";
import type { Command } from "../command.ts";
import { recordStatus } from "../exit.ts";
import { shortPercent } from "../figures.ts";
import { READING } from "../flags.ts";
import { loadFile, requiredFile, warn } from "../input.ts";
import { printCsv, printJsonList, printPage } from "../terminal/output.ts";
import type { Page } from "../terminal/page.ts";
import { solveBatch } from "./batch.ts";
import { addOutcomes, addTally } from "./batch-report.ts";
import { batchOptionsOf, SOLVING } from "./flags.ts";
import { addTiesHint } from "./hints.ts";
import { loadCheckedNetwork } from "./input.ts";
import { isAnswered, type Outcome } from "./outcome.ts";
import { CSV_HEADER, csvRow, jsonRecord } from "./records.ts";

const PROFILES = "a table with a row for each time step and a column for each node that changes";

type Steps = AsyncIterable<[ScenarioResult, Outcome]>;

export const seriesCommand: Command = {
  name: "series",
  usage: "FILE... --profiles CSV",
  summary: "solve every time step of a profile",
  groups: [
    { title: "Required", flags: { profiles: { value: "CSV", help: PROFILES } } },
    SOLVING,
    SPREADING,
    READING,
    BATCH_OUTPUT,
  ],
  examples: ["series grid.json --profiles day.csv", "series grid.json --profiles year.csv --csv > loads.csv"],

  async run(files, values): Promise<void> {
    const path = requiredFile(values, "profiles", PROFILES);
    const options = batchOptionsOf(values);
    const { network } = await loadCheckedNetwork(files, values, [path]);
    const text = { decimal: values.decimal, encoding: values.encoding } as TextOptions;
    const { scenarios, warnings } = readProfiles([await loadFile(path)], network, text);
    warn(warnings, values);
    const batch = { scenarios, options, values, streams: Boolean(values.json || values.csv) };

    async function* steps(): Steps {
      for await (const [result, outcome] of solveBatch(network, batch)) {
        recordStatus(outcome);
        yield [result, outcome];
      }
    }

    if (values.json) return printJsonList(jsonRecords(steps(), values.all === true));
    if (values.csv) return printCsvRows(steps(), network);
    const outcomes: Outcome[] = [];
    for await (const [, outcome] of steps()) outcomes.push(outcome);
    return printPage(values.all, (page) => {
      addSteps(page, outcomes, options.objective);
      addTiesHint(page, network, options, "do better");
    });
  },
};

async function* jsonRecords(steps: Steps, whole: boolean): AsyncGenerator<string> {
  for await (const [result] of steps) yield jsonRecord(result, whole);
}

/** Adds a column for each source's load, which is empty where it is off or the step has no answer. */
async function printCsvRows(steps: Steps, network: Network): Promise<void> {
  const ids = network.nodes.filter(({ type }) => type === "source").map(({ id }) => id);
  for await (const [result, outcome] of steps) {
    const sources = "solution" in result && "sources" in result.solution ? result.solution.sources : [];
    const loads = new Map(sources.map(({ id, load }) => [id, load]));
    const header = result.index === 0 ? [[...CSV_HEADER, ...ids.map((id) => `load of ${id}`)]] : [];
    await printCsv(writeCsv([...header, [...csvRow(outcome), ...ids.map((id) => loads.get(id))]]));
  }
}

function addSteps(page: Page, outcomes: Outcome[], objective: Objective | undefined): void {
  addTally(page, outcomes, "step");
  const answers = outcomes.filter(isAnswered);
  if (answers.length > 0) {
    const peak = answers.reduce((most, each) => (each.maxLoad > most.maxLoad ? each : most));
    const among = answers.length < outcomes.length ? "Among those supplied, the" : "The";
    page.say(`${among} highest load is ${shortPercent(peak.maxLoad)}, on ${peak.busiest} at ${peak.name}.`);
  }
  const isCut = page.some(outcomes, MOST_ROWS).length < outcomes.length;
  if (isCut) page.say("The worst steps come first. With --all or --csv, every step comes in order.", "dim");
  addOutcomes(page, isCut ? outcomes.toSorted(worstFirst) : outcomes, "step", objective);
}
