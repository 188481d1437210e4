import type { Objective } from "gridbalance";
import { percent } from "gridbalance/report";
import { MOST_ROWS, sayTally } from "../batch/report.ts";
import { describeGap, shortPercent } from "../figures.ts";
import { BAR, FIGURE, NAME, toneOf } from "../terminal/columns.ts";
import type { Cell, Column, Page } from "../terminal/page.ts";
import { amount, OBJECTIVE_NAMES } from "./figures.ts";
import { type Answered, isAnswered, type Outcome } from "./outcome.ts";
import { STOPPED } from "./solution.ts";

const NAMED = 3;

type Failure = Outcome & { status: "infeasible" };

export function addTally(page: Page, outcomes: Outcome[], noun: string): void {
  const count = (status: Outcome["status"]): number => outcomes.filter((outcome) => outcome.status === status).length;
  sayTally(page, noun, [
    [count("infeasible"), "infeasible"],
    [count("unknown"), "stopped with no answer"],
    [count("error"), "failed with an error"],
    [outcomes.filter(isAnswered).length, "fully supplied"],
  ]);
}

/** The outcomes with no answer, then those with one, each in the given order. */
export function addOutcomes(
  page: Page,
  outcomes: Outcome[],
  noun: string,
  objective: Objective = "min-max-load",
): void {
  addFailures(page, outcomes, noun);
  const open = outcomes.filter(({ status }) => status === "error" || status === "unknown");
  page.list("No verdict", open, 10, (shown) => {
    for (const each of shown) page.say(`${each.name}: ${"error" in each ? each.error.message : STOPPED}`, undefined, 2);
  });
  addAnswers(page, outcomes.filter(isAnswered), noun, objective);
}

function addFailures(page: Page, outcomes: Outcome[], noun: string): void {
  const failures = outcomes.filter((outcome) => outcome.status === "infeasible");
  const columns = [
    { ...NAME, title: noun },
    { ...FIGURE, title: "demand" },
    { title: "problem", least: 16 },
    { title: "sinks", least: 16, spare: 1 },
  ];
  page.rows("Infeasible", failures, MOST_ROWS, columns, (failure) => [
    failure.name,
    amount(failure.demand),
    { text: describeCause(failure), style: "red" },
    some(failure.sinks, failure.sinkCount),
  ]);
}

function some(ids: string[], count = ids.length): string {
  return ids.slice(0, NAMED).join(", ") + (count > NAMED ? ` and ${count - NAMED} more` : "");
}

function describeCause({ cause, limits, requiredLoad }: Failure): string {
  const limit = limits.length > 0 ? ` at ${some(limits)}` : "";
  if (cause === "cut-off") return "cut off";
  if (cause === "rating") return `short: over a rating${limit}`;
  if (cause === "fixed") return "blocked: by the fixed edges";
  if (cause === "structure") return "blocked: a switch is missing";
  return requiredLoad === undefined
    ? `short: too little capacity${limit}`
    : `short: needs ${shortPercent(requiredLoad, 1)}${limit}`;
}

function describeStatus(answer: Pick<Answered, "status" | "value" | "bound">, objective: Objective): string {
  if (objective === "feasible") return answer.status === "stopped" ? "feasible, stopped" : "feasible";
  return answer.status === "optimal" ? answer.status : `${answer.status}, bound ${describeGap(answer).bound}`;
}

function addAnswers(page: Page, answers: Answered[], noun: string, objective: Objective): void {
  const hasOwnFigure = objective === "max-min-load" || objective === "min-load-reserve";
  const hasActions = answers.some(({ actions }) => actions);
  const columns: Column[] = [
    { ...NAME, title: noun },
    BAR,
    { ...FIGURE, title: "highest" },
    { title: "source", least: 10, spare: 3 },
    { ...FIGURE, title: hasOwnFigure ? OBJECTIVE_NAMES[objective] : "" },
    { ...FIGURE, title: hasActions ? "actions" : "", spare: 4 },
    { ...FIGURE, title: answers.some(({ backup }) => backup) ? "from backups" : "" },
    { title: "status", spare: 2 },
  ];
  const rowOf = ({ name, maxLoad, busiest, value, bound, actions, backup, status, refined }: Answered): Cell[] => [
    name,
    { bar: maxLoad, style: toneOf(maxLoad) },
    percent(maxLoad, 2),
    busiest,
    hasOwnFigure ? percent(value, 2) : "",
    String(actions?.length ?? ""),
    backup ? amount(backup.output) : "",
    describeStatus({ status, value, bound }, objective) + (refined === false ? ", not refined" : ""),
  ];
  page.rows("Fully supplied", answers, MOST_ROWS, columns, rowOf);
  if (answers.some(({ actions }) => actions?.length)) page.hint("--csv and --json list the switching actions.");
}
