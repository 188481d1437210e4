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
import { grouped, isAnswer, plural } from "gridbalance/report";
import { shortPercent } from "../figures.ts";
import { amount } from "./figures.ts";
import { Catalogue } from "./flows.ts";
import type { Outcome } from "./outcome.ts";

/** Keeps a trial to a fraction of a second, and the report the same on every machine. */
const TRIAL_STEPS = 20_000_000;
/** The most infeasible scenarios of a batch that are tried again. */
const MOST_TRIED = 100;
/** Amounts that differ by less than this part are shown alike. */
const NOISE = 1e-6;

const FREE = "If the sources can set their output, add --sharing free";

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
  const [before, after] = [answer, refined].map((each) => idleIn(each, catalogue));
  const idle = before === after ? "" : `, with ${plural(after, "source")} idle in place of ${grouped(before)}`;
  const range = `from ${shortPercent(refined.minLoad)} to ${shortPercent(refined.maxLoad)}`;
  return `--refine would change ${plural(changed, "load")}. Loads would then run ${range}${idle}.`;
}

async function freeHint(solution: Solution, catalogue: Catalogue, trial: SolveOptions): Promise<string | undefined> {
  const idle = isAnswer(solution) ? idleIn(solution, catalogue) : 0;
  const imported = isAnswer(solution) ? (solution.backup?.output ?? 0) : 0;
  if (isAnswer(solution) ? idle === 0 && imported === 0 : !mayBeSharing(solution)) return undefined;
  const free = await solve(catalogue.network, { ...trial, sharing: "free" });
  if (!isAnswer(free) || free.status === "stopped") return undefined;
  const highest = `the highest load would be ${shortPercent(free.maxLoad)}`;
  const least = free.backup?.output ?? 0;
  const backups = `the backups would give ${amount(least)}`;
  if (!isAnswer(solution)) {
    return `It is equal sharing that makes this infeasible. ${FREE}: ${free.backup ? backups : highest}.`;
  }
  const stillIdle = idleIn(free, catalogue);
  const importsLess = least < imported && differ(least, imported);
  if (stillIdle >= idle) return importsLess ? `${FREE}: ${backups}.` : undefined;
  const gain = `${stillIdle === 0 ? "none" : grouped(stillIdle)} would be idle, and ${importsLess ? backups : highest}`;
  return `With equal sharing, this answer leaves ${plural(idle, "source")} idle. ${FREE}: ${gain}.`;
}

/** Where equal sharing is all that makes some scenarios of a batch infeasible, says so. */
export async function freeHintForBatch(
  network: Network,
  cases: [Scenario, Outcome][],
  options: SolveOptions,
  noun: string,
): Promise<string | undefined> {
  const trial = trialOf(options);
  const failed = cases.filter(([, each]) => each.status === "infeasible" && each.cause !== "cut-off");
  if (!trial || options.sharing === "none" || failed.length === 0) return undefined;
  const tried = failed.slice(0, MOST_TRIED).map(([scenario]) => scenario);
  let cured = 0;
  for await (const result of solveAll(network, tried, { ...trial, sharing: "free", workers: 0 })) {
    if ("solution" in result && isAnswer(result.solution)) cured++;
  }
  if (cured === 0) return undefined;
  const count = `${tried.length < failed.length ? "at least " : ""}${plural(cured, noun)}`;
  return `It is equal sharing that makes ${count} infeasible. ${FREE}.`;
}

function mayBeSharing(solution: Solution): boolean {
  return solution.status === "infeasible" && solution.conflict.cause !== "cut-off";
}

function idleIn(answer: Answer, catalogue: Catalogue): number {
  return catalogue.balanced(answer).filter(({ output }) => output === 0).length;
}

function differ(a: number, b: number): boolean {
  return Math.abs(a - b) > NOISE * Math.max(a, b);
}
