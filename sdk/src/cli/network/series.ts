import type { Network, Objective, Scenario, ScenarioResult, SolveOptions } from "gridbalance";
import { readProfiles, type TextOptions, writeCsv, writeEnergyCsv } from "gridbalance/formats";
import { EnergySum, grouped, quote, worstFirst } from "gridbalance/report";
import { BATCH_OUTPUT, SPREADING, spreadingOf } from "../batch/flags.ts";
import { MOST_ROWS } from "../batch/report.ts";
import type { Command } from "../command.ts";
import { recordStatus, UsageError } from "../exit.ts";
import { shortPercent } from "../figures.ts";
import { READING, type Values } from "../flags.ts";
import { loadFile, requiredFile, warn } from "../input.ts";
import { printCsv, printJson, printJsonList, printPage } from "../terminal/output.ts";
import type { Page } from "../terminal/page.ts";
import { freeHintForBatch } from "./alternatives.ts";
import { solveBatch } from "./batch.ts";
import { addOutcomes, addTally } from "./batch-report.ts";
import { addEnergyTotals, addMembers, SUMMING, stepHoursOf } from "./energy.ts";
import { CHANGING, SOLVING, TRACING } from "./flags.ts";
import { Catalogue } from "./flows.ts";
import { addTiesHint } from "./hints.ts";
import { loadCheckedNetwork } from "./input.ts";
import { networkOptionsOf } from "./options.ts";
import { isAnswered, type Outcome } from "./outcome.ts";
import { csvHeader, csvRow, jsonRecord } from "./records.ts";

const PROFILES = "a table with a row for each time step and a column for each node that changes";

type Steps = AsyncIterable<[ScenarioResult, Outcome]>;

export const seriesCommand: Command = {
  name: "series",
  usage: "FILE... --profiles CSV",
  summary: "solve every time step of a profile",
  groups: [
    { title: "Required", flags: { profiles: { value: "CSV", help: PROFILES } } },
    SOLVING,
    CHANGING,
    TRACING,
    SUMMING,
    SPREADING,
    READING,
    BATCH_OUTPUT,
  ],
  examples: [
    "series grid.json --profiles day.csv",
    "series grid.json --profiles year.csv --csv > loads.csv",
    "series community.json --profiles day.csv --backup grid --sharing free --sum --csv > members.csv",
  ],

  async run(files, values): Promise<void> {
    const path = requiredFile(values, "profiles", PROFILES);
    const spreading = spreadingOf(values);
    const isSummed = isSummedUp(values);
    const { network } = await loadCheckedNetwork(files, values, [path]);
    const options = networkOptionsOf(values, network);
    const text = { decimal: values.decimal, encoding: values.encoding } as TextOptions;
    const { scenarios, warnings } = readProfiles([await loadFile(path)], network, text);
    warn([...warnings, ...overriddenIn(scenarios, options)], values);
    const streams = Boolean(values.json || values.csv) && !isSummed;
    const batch = { scenarios, options: { ...options, ...spreading }, values, streams };

    async function* steps(): Steps {
      for await (const [result, outcome] of solveBatch(network, batch)) {
        recordStatus(outcome);
        yield [result, outcome];
      }
    }

    if (streams && values.json) return printJsonList(jsonRecords(steps(), values.all === true));
    if (streams) return printCsvRows(steps(), network, csvHeader(options));
    let sum: EnergySum | undefined;
    const hours = isSummed ? stepHoursOf(scenarios, values) : 1;
    const outcomes: Outcome[] = [];
    for await (const [result, outcome] of steps()) {
      outcomes.push(outcome);
      // Only now has the solver checked the options.
      if (isSummed) sum ??= new EnergySum(network, options);
      sum?.add(scenarios[result.index], "solution" in result ? result.solution : undefined, hours);
    }
    const energy = sum?.total();
    if (energy && (values.json || values.csv)) {
      warn(doubtsAbout(outcomes), values);
      return values.json ? printJson(energy) : printCsv(writeEnergyCsv(network, energy));
    }
    const cases = outcomes.map((outcome, i): [Scenario, Outcome] => [scenarios[i], outcome]);
    const hint = await freeHintForBatch(network, cases, options, "step");
    return printPage(values.all, (page) => {
      addSummary(page, outcomes);
      if (energy) addEnergyTotals(page, energy);
      addSteps(page, outcomes, options.objective);
      if (energy) addMembers(page, new Catalogue(network), energy);
      addTiesHint(page, network, options, "do better");
      if (hint) page.hint(hint);
    });
  },
};

/** Refuses the flags that would have no effect on a list of the steps. */
function isSummedUp({ sum, step, backup, trace, traceTo, json, csv }: Values): boolean {
  if (sum) return true;
  if (!json && !csv) return Boolean(step || backup || trace || traceTo);
  if (step) throw new UsageError("--step is for the sums of energy. Add --sum.");
  if (csv && (trace || traceTo)) throw new UsageError("A table of steps holds no trace. Add --sum, or use --json.");
  return false;
}

function overriddenIn([first]: Scenario[], { set = {} }: SolveOptions): string[] {
  const isOverridden = ([id, change]: [string, object]): boolean =>
    Object.keys(change).some(
      (field) => field in (first.set?.[id] ?? {}) || (field === "capacity" && first.lost?.includes(id)),
    );
  return Object.entries(set)
    .filter(isOverridden)
    .map(([id]) => `The profile's own value for ${quote(id)} replaces that of --set.`);
}

/** What a list of the steps would have shown. */
function doubtsAbout(outcomes: Outcome[]): string[] {
  const say = (doubtful: Outcome[], what: string): string[] =>
    doubtful.length > 0 ? [`The sums ${what}: ${grouped(doubtful.length)}, from ${quote(doubtful[0].name)} on.`] : [];
  const isCut = (each: Outcome): boolean => isAnswered(each) && (each.status === "stopped" || each.refined === false);
  return [
    ...say(
      outcomes.filter((each) => !isAnswered(each)),
      "leave out the steps with no answer",
    ),
    ...say(outcomes.filter(isCut), "include steps that a limit cut short"),
  ];
}

async function* jsonRecords(steps: Steps, whole: boolean): AsyncGenerator<string> {
  for await (const [result] of steps) yield jsonRecord(result, whole);
}

/** Adds a column for each source's load, which is empty where it is off or the step has no answer. */
async function printCsvRows(steps: Steps, network: Network, columns: string[]): Promise<void> {
  const ids = network.nodes.filter(({ type }) => type === "source").map(({ id }) => id);
  for await (const [result, outcome] of steps) {
    const sources = "solution" in result && "sources" in result.solution ? result.solution.sources : [];
    const loads = new Map(sources.map(({ id, load }) => [id, load]));
    const header = result.index === 0 ? [[...columns, ...ids.map((id) => `load of ${id}`)]] : [];
    await printCsv(writeCsv([...header, [...csvRow(outcome, columns), ...ids.map((id) => loads.get(id))]]));
  }
}

function addSummary(page: Page, outcomes: Outcome[]): void {
  addTally(page, outcomes, "step");
  const answers = outcomes.filter(isAnswered);
  const loaded = answers.filter(({ busiest }) => busiest !== "");
  if (loaded.length === 0) return;
  const peak = loaded.reduce((most, each) => (each.maxLoad > most.maxLoad ? each : most));
  const among = answers.length < outcomes.length ? "Among those supplied, the" : "The";
  page.say(`${among} highest load is ${shortPercent(peak.maxLoad)}, on ${peak.busiest} at ${peak.name}.`);
}

function addSteps(page: Page, outcomes: Outcome[], objective: Objective | undefined): void {
  const isCut = page.some(outcomes, MOST_ROWS).length < outcomes.length;
  if (isCut) page.say("The worst steps come first. With --all or --csv, every step comes in order.", "dim");
  addOutcomes(page, isCut ? outcomes.toSorted(worstFirst) : outcomes, "step", objective);
}
