import type { Answer, Conflict, Network, Solution, SolveOptions } from "gridbalance";
import { figureOf, isAnswer } from "gridbalance/report";
import { capitalised, describeGap, shortPercent } from "../figures.ts";
import type { Page } from "../terminal/page.ts";
import { amount, OBJECTIVE_NAMES } from "./figures.ts";
import { addRange, addSources, addTightest, Catalogue, describeNetwork, totalDemand } from "./flows.ts";
import { addRadialHint, addTiesHint } from "./hints.ts";
import { addSupplies } from "./supplies.ts";
import { addActions, addSwitchesToOpen } from "./switches.ts";

export const STOPPED = "Stopped at a limit before any answer was found.";
export const NO_ANSWER = `${STOPPED} Raise --time-limit, --work-limit or --memory-limit.`;
const UNREFINED = "A limit came before --refine had finished, so a fairer answer may exist.";

/** What a power flow makes of the result. */
export interface Verdict {
  /** The result breaks a limit, raises the highest loading, or could not be checked. */
  alarms: boolean;
  sentences: string[];
}

/** A network, and what is known of the grid that it stands for. */
export interface Subject {
  network: Network;
  verdict: Verdict | undefined;
  /** Lists the switches of the grid for an answer. */
  addOwnSwitches(answer: Answer): void;
}

export function addSolution(page: Page, subject: Subject, solution: Solution, options: SolveOptions): void {
  const { network, verdict } = subject;
  if (solution.status === "unknown") page.say(NO_ANSWER, "bold");
  else if (solution.status === "infeasible") addConflict(page, solution.conflict, verdict);
  else addAnswer(page, subject, solution, options);
  page.gap();
  page.say(describeNetwork(network), "dim");
  if (solution.status !== "unknown") {
    addTiesHint(page, network, options, solution.status === "infeasible" ? "make it feasible" : "do better");
  }
  if (options.ties === "choose" && isAnswer(solution)) addRadialHint(page, solution);
}

function addVerdict(page: Page, verdict: Verdict | undefined): void {
  if (!verdict) return;
  for (const sentence of verdict.sentences) page.say(sentence, verdict.alarms ? "red" : "cyan");
  page.gap();
}

function addConflict(page: Page, { message, nodes }: Conflict, verdict: Verdict | undefined): void {
  page.say("Infeasible: there is no way to supply every node within the limits.", "bold");
  page.say(message);
  addVerdict(page, verdict);
  page.list("Nodes concerned", nodes, 20, (shown) => page.say(shown.join(", "), undefined, 2));
}

function addAnswer(
  page: Page,
  { network, verdict, addOwnSwitches }: Subject,
  answer: Answer,
  options: SolveOptions,
): void {
  const catalogue = new Catalogue(network, options.backup);
  addBackupUse(page, network, answer);
  if (!answer.backup || catalogue.balanced(answer).length > 0) addStatus(page, answer, options);
  if (answer.refined === false) page.say(UNREFINED, "yellow");
  addVerdict(page, verdict);
  addRange(page, catalogue, answer);
  if (answer.actions) addStoredState(page, answer, options);
  addSources(page, catalogue, answer, answer.before);
  if (answer.actions) addActions(page, catalogue, answer.actions);
  else addSwitchesToOpen(page, catalogue, answer);
  addOwnSwitches(answer);
  addTightest(page, catalogue, answer, options.utilization);
  addSupplies(page, answer.supplies);
}

function addBackupUse(page: Page, network: Network, { backup, status }: Answer): void {
  if (!backup) return;
  const demand = totalDemand(network);
  const local = demand > 0 ? `, so ${shortPercent(Math.max(1 - backup.output / demand, 0), 1)} is met locally` : "";
  const doubt = status === "stopped" ? " The search was stopped, so less may be possible." : "";
  page.say(`The backups give ${amount(backup.output)} of the demand of ${amount(demand)}${local}.${doubt}`, "bold");
}

function addStatus(page: Page, answer: Answer, options: SolveOptions): void {
  const { objective = "min-max-load" } = options;
  if (objective === "feasible") {
    page.say("Feasible: every node is supplied within the limits.", "bold");
    return;
  }
  const { value, bound, gap } = describeGap(answer);
  const figure = `${capitalised(OBJECTIVE_NAMES[objective])}${answer.backup ? " of the other sources" : ""} ${value}`;
  if (answer.status === "optimal") {
    page.say(`${figure}, proved optimal.`, "bold");
    return;
  }
  const isStopped = answer.status === "stopped";
  page.say(
    `${figure}, ${isStopped ? "the best found when the search stopped" : "proved within epsilon of the best"}.`,
    "bold",
  );
  const side = objective === "max-min-load" ? "above" : "below";
  const cure = isStopped ? "A higher --time-limit or --work-limit may narrow it." : epsilonCure(options);
  page.say(`No answer lies ${side} ${bound}: a gap of ${gap} percentage points. ${cure}`);
}

function epsilonCure({ method, ties }: SolveOptions): string {
  if (method === "rounded-flow") return "A smaller --epsilon may narrow it.";
  return ties === "choose" ? "--epsilon 0 searches on." : "--epsilon 0 closes it.";
}

function addStoredState(page: Page, { before }: Answer, { objective = "min-max-load" }: SolveOptions): void {
  if (!before) {
    page.say("As stored, the switches do not supply every node, so there are no loads to compare with.");
    return;
  }
  const cause = before.maxLoad > 1 ? "a source is overloaded" : "a rating is exceeded or a loop is closed";
  const fault = before.feasible ? "" : `, and ${cause}`;
  page.say(`As stored, the ${OBJECTIVE_NAMES[objective]} is ${shortPercent(figureOf(before, objective))}${fault}.`);
}
