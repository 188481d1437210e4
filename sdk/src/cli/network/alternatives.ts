// What --refine and --sharing free would do. Each is tried, so that a hint promises only what is so.
import {
  type Answer,
  type Network,
  type Scenario,
  type Solution,
  type SolveOptions,
  solve,
  solveAll,
} from "gridbalance";
import { grouped, isAnswer, plural, quote } from "gridbalance/report";
import { shortPercent } from "../figures.ts";
import { amount } from "./figures.ts";
import { Catalogue } from "./flows.ts";
import { type Answered, isAnswered, type Outcome } from "./outcome.ts";

/** Keeps a trial to a fraction of a second, and the report the same on every machine. */
const TRIAL_STEPS = 20_000_000;
/** The most infeasible scenarios of a batch that are tried again. */
const MOST_TRIED = 100;
/** Amounts that differ by less than this part are shown alike. */
const NOISE = 1e-6;

const FREE = "If the sources can set their output, add --sharing free";

/** What free sharing could lessen in an answer. */
type Figures = Pick<Answered, "idle" | "backup" | "maxLoad">;

/** The options for a trial, unless they rule out what it would add. */
function trialOf(options: SolveOptions): SolveOptions | undefined {
  if (options.ties === "choose" || options.method === "rounded-flow" || options.sharing === "free") return undefined;
  const workLimit = Math.min(options.workLimit ?? Infinity, TRIAL_STEPS);
  return { ...options, trace: false, fractions: false, workLimit };
}

export async function alternativesTo(solution: Solution, network: Network, options: SolveOptions): Promise<string[]> {
  const trial = trialOf(options);
  if (!trial || solution.status === "unknown" || solution.status === "stopped") return [];
  const catalogue = new Catalogue(network, options.backup);
  const isRefinable = isAnswer(solution) && !options.refine && solution.sources.length >= 3;
  const hints = [
    isRefinable ? refineHint(solution, await solve(network, { ...trial, refine: true }), catalogue) : undefined,
    options.sharing === "none" ? undefined : await freeHint(solution, catalogue, trial),
  ];
  return hints.filter((hint) => hint !== undefined);
}

function refineHint(answer: Answer, refined: Solution, catalogue: Catalogue): string {
  if (!isAnswer(refined) || !refined.refined) {
    return "The objective settles one figure. Add --refine for a best answer that is fair to the other sources too.";
  }
  const changed = refined.sources.filter(({ load }, i) => differ(load, answer.sources[i].load)).length;
  if (changed === 0) return "--refine would change no load.";
  const [before, after] = [answer, refined].map((each) => catalogue.idleIn(each));
  const idle = before === after ? "" : `, with ${plural(after, "source")} idle in place of ${grouped(before)}`;
  const range = `from ${shortPercent(refined.minLoad)} to ${shortPercent(refined.maxLoad)}`;
  return `--refine would change ${plural(changed, "load")}. Loads would then run ${range}${idle}.`;
}

async function freeHint(solution: Solution, catalogue: Catalogue, trial: SolveOptions): Promise<string | undefined> {
  const equal = isAnswer(solution) && figuresOf(solution, catalogue);
  if (equal ? !isWasteful(equal) : !mayBeSharing(solution)) return undefined;
  const free = await solve(catalogue.network, { ...trial, sharing: "free" });
  if (!isAnswer(free)) return undefined;
  if (equal) return wasteHint("this answer", equal, figuresOf(free, catalogue));
  return `It is equal sharing that makes this infeasible. ${FREE}: ${figureIn(free, Boolean(free.backup))}.`;
}

/** Says how many scenarios of a batch only equal sharing makes infeasible, or else what it wastes in the worst one. */
export async function freeHintForBatch(
  network: Network,
  cases: [Scenario, Outcome][],
  options: SolveOptions,
  noun: string,
): Promise<string | undefined> {
  const trial = trialOf(options);
  if (!trial || options.sharing === "none") return undefined;
  const failed = cases.filter(([, each]) => each.status === "infeasible" && each.cause !== "cut-off");
  const tried = failed.slice(0, MOST_TRIED).map(([scenario]) => scenario);
  const { length: cured } = await freeAnswers(network, tried, trial);
  if (cured > 0) {
    const count = `${tried.length < failed.length ? "at least " : ""}${plural(cured, noun)}`;
    return `It is equal sharing that makes ${count} infeasible. ${FREE}.`;
  }
  const worst = mostWasteful(cases);
  if (!worst) return undefined;
  const [free] = await freeAnswers(network, [worst.scenario], trial);
  return free && wasteHint(`the ${noun} ${quote(worst.name)}`, worst, free);
}

async function freeAnswers(network: Network, scenarios: Scenario[], trial: SolveOptions): Promise<Figures[]> {
  if (scenarios.length === 0) return [];
  const catalogue = new Catalogue(network, trial.backup);
  const answers: Figures[] = [];
  for await (const result of solveAll(network, scenarios, { ...trial, sharing: "free", workers: 0 })) {
    if ("solution" in result && isAnswer(result.solution)) answers.push(figuresOf(result.solution, catalogue));
  }
  return answers;
}

function mostWasteful(cases: [Scenario, Outcome][]): (Answered & { scenario: Scenario }) | undefined {
  return cases
    .flatMap(([scenario, each]) => (isAnswered(each) && each.status !== "stopped" ? { ...each, scenario } : []))
    .filter((each) => each.busiest !== "" && isWasteful(each)) // With only backups on, as at night, they must give it all.
    .sort((a, b) => b.idle - a.idle || importOf(b) - importOf(a))[0];
}

function wasteHint(subject: string, equal: Figures, free: Figures): string | undefined {
  const importsLess = importOf(free) < importOf(equal) && differ(importOf(free), importOf(equal));
  const gain = figureIn(free, importsLess);
  if (free.idle < equal.idle) {
    const rest = `${free.idle === 0 ? "none" : grouped(free.idle)} would be idle`;
    const leaves = `With equal sharing, ${subject} leaves ${plural(equal.idle, "source")} idle.`;
    return `${leaves} ${FREE}: ${rest}, and ${gain}${importsLess ? ` in place of ${amount(importOf(equal))}` : ""}.`;
  }
  if (!importsLess) return undefined;
  return `With equal sharing, ${subject} takes ${amount(importOf(equal))} from the backups. ${FREE}: ${gain}.`;
}

function figuresOf(answer: Answer, catalogue: Catalogue): Figures {
  return { idle: catalogue.idleIn(answer), backup: answer.backup, maxLoad: answer.maxLoad };
}

function figureIn(free: Omit<Figures, "idle">, ofBackups: boolean): string {
  if (ofBackups) return `the backups would give ${amount(importOf(free))}`;
  return `the highest load would be ${shortPercent(free.maxLoad)}`;
}

function importOf({ backup }: Pick<Figures, "backup">): number {
  return backup?.output ?? 0;
}

function isWasteful(figures: Figures): boolean {
  return figures.idle > 0 || importOf(figures) > 0;
}

function mayBeSharing(solution: Solution): boolean {
  return solution.status === "infeasible" && solution.conflict.cause !== "cut-off";
}

function differ(a: number, b: number): boolean {
  return Math.abs(a - b) > NOISE * Math.max(a, b);
}
