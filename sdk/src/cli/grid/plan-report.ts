import type { Grid, Plan, PlanNote, PlanOptions, PowerFlow } from "gridbalance";
import { brokenLimits, grouped, hasPlan, percent, plural, power, shedBy } from "gridbalance/report";
import { capitalised, shortPercent } from "../figures.ts";
import { withFlags } from "../flags.ts";
import { FIGURE } from "../terminal/columns.ts";
import type { Cell, Column, Page } from "../terminal/page.ts";
import { describeGrid, GridCatalogue, loadingsOf, type Reading, voltagesOf } from "./equipment.ts";
import { GOAL_NAMES, goalBound, goalFigure, voltage } from "./figures.ts";
import { addViolations, describeViolations } from "./flow-report.ts";
import { addDarkParts, addRestored } from "./restoration.ts";
import { addSteps, describeBrokenSteps } from "./steps.ts";
import { addTradeoff } from "./tradeoff.ts";

const MOST_VIOLATIONS = 5;
const PROOFS: Partial<Record<Plan["status"], string>> = {
  optimal: "proved optimal",
  "within-epsilon": "proved within epsilon of the best",
};

/** For a result with no plan. */
export function describeFailure({ status, notes }: Plan): [verdict: string, ...reasons: string[]] {
  const verdict =
    status === "infeasible"
      ? "Infeasible: there is no plan."
      : "Stopped before any plan was found. Raise --time-limit, --work-limit or --memory-limit.";
  return [verdict, ...notes.map(({ message }) => withFlags(message))];
}

/** What a bare switching list does not show, and its reader must know. */
export function cautionsOf(plan: Plan): string[] {
  const { after, actions } = plan;
  const shed = shedBy(plan);
  return [
    ...(after.violations.length > 0 ? [`After the plan: ${describeViolations(after)}.`] : []),
    ...(shed > 0 ? [`The plan switches off ${power(shed)} that still has supply.`] : []),
    ...describeBrokenSteps(actions),
    ...plan.notes.filter(({ kind }) => kind === "unchecked").map(({ message }) => message),
  ];
}

export function addPlan(page: Page, grid: Grid, plan: Plan, options: PlanOptions): void {
  if (hasPlan(plan)) addAnswer(page, new GridCatalogue(grid), plan, options);
  else {
    const [verdict, ...reasons] = describeFailure(plan);
    page.say(verdict, "bold");
    for (const reason of reasons) page.say(reason);
    addViolations(page, "Violations before any switching", plan.before.violations, MOST_VIOLATIONS);
  }
  page.gap();
  page.say(describeGrid(grid), "dim");
}

function addAnswer(page: Page, catalogue: GridCatalogue, plan: Plan, options: PlanOptions): void {
  const { restoration, after } = plan;
  const broken = brokenLimits(after);
  if (restoration) addRestored(page, plan, restoration);
  addStatus(page, plan, options);
  addLimits(page, plan);
  addNotes(page, plan, undefined, ["no-gain", "no-harm", "unchecked"]);
  if (!plan.before.radial && after.radial) page.say("As stored the grid is not radial, and the plan makes it so.");
  addComparison(page, plan);
  addSteps(page, catalogue, plan.actions);
  if (restoration) addDarkParts(page, restoration);
  if (broken.length > 1) addViolations(page, "Limits broken after the plan, worst first", broken, MOST_VIOLATIONS);
  addTradeoff(page, plan);
  addNotes(page, plan, "What limits the gain", ["held-back", "bottleneck", "left-out", "closed-loop"]);
}

function addStatus(page: Page, plan: Plan, { epsilon }: PlanOptions): void {
  const { status, objective, value, bound, actions, restoration } = plan;
  const style = restoration ? undefined : "bold";
  const isOpen = status !== "optimal" && bound < value;
  if (objective === "min-actions" && actions.length === 0) page.say("Leave the switches as they are.", style);
  else if (objective === "min-actions") {
    const proof = bound < value ? `and no plan for that takes fewer than ${bound}` : "proved to be the fewest for that";
    page.say(`The plan takes ${plural(actions.length, "action")}, ${proof}.`, style);
  } else if (objective === "min-max-loading" && value === 0 && plan.after.maxLoading !== 0) {
    page.say(`No loading can be lowered by switching. The plan takes ${plural(actions.length, "action")}.`, style);
  } else {
    page.say(`${describeValue(plan)}, ${PROOFS[status] ?? "the best found"}.`, style);
    if (isOpen)
      page.say(`No plan gets below ${goalBound(objective, plan)}: a gap of ${shortPercent(1 - bound / value, 1)}.`);
  }
  if (status === "stopped") page.say("A longer search, by --time-limit or --work-limit, may find or prove more.");
  else if (isOpen && epsilon !== 0) page.say("--epsilon 0 searches on.");
}

function addLimits(page: Page, { before, after, actions }: Plan): void {
  const describe = (flow: PowerFlow): string => describeViolations({ ...flow, violations: brokenLimits(flow) });
  const isBroken = brokenLimits(after).length > 0;
  const isNews = actions.length > 0 && (isBroken || brokenLimits(before).length > 0);
  const state = isBroken ? `Limits are broken: ${describe(after)}` : "Every limit is kept";
  page.say(`${state}${isNews ? ` (before: ${describe(before)})` : ""}.`, isBroken ? "red" : undefined);
}

function describeValue({ objective, value, actions, after }: Plan): string {
  const steps = actions.length === 0 ? "no switching" : plural(actions.length, "action");
  const isPartial =
    objective === "min-max-loading" && goalFigure(objective, value) !== goalFigure(objective, after.maxLoading);
  const name = `${capitalised(GOAL_NAMES[objective])}${isPartial ? " that switching can change" : ""}`;
  return `${name} ${goalFigure(objective, value)} with ${steps}`;
}

function addNotes(page: Page, { notes }: Plan, heading: string | undefined, kinds: PlanNote["kind"][]): void {
  const messages = kinds
    .flatMap((kind) => notes.filter((note) => note.kind === kind))
    .map(({ message }) => withFlags(message));
  if (heading && messages.length > 0) page.heading(heading);
  for (const message of messages) {
    if (heading) page.item(message);
    else page.say(message);
  }
}

type Figure = [value: string, place?: string] | undefined;

/** The rows of the comparison, by their names. */
function figuresOf(flow: PowerFlow): Record<string, Figure> {
  const voltages = voltagesOf(flow);
  const at = (reading: Reading | undefined, show: (value: number) => string): Figure =>
    reading && [show(reading.value), reading.id];
  return {
    "Highest loading": at(loadingsOf(flow)[0], percent),
    "Lowest voltage": at(voltages[0], voltage),
    "Highest voltage": at(voltages.at(-1), voltage),
    Losses: voltages.length > 0 ? [power(flow.losses)] : undefined,
    "Without supply": flow.unsupplied > 0 ? [power(flow.unsupplied)] : undefined,
    "Limits broken": flow.converged ? [grouped(brokenLimits(flow).length)] : undefined,
  };
}

function addComparison(page: Page, { before, after, actions }: Plan): void {
  const states = actions.length > 0 ? [before, after].map(figuresOf) : [figuresOf(after)];
  const titles = actions.length > 0 ? ["before", "after"] : [""];
  const cells = (figure: Figure): Cell[] => [figure?.[0] ?? "none", { text: figure?.[1] ?? "", style: "dim" }];
  page.gap();
  page.table(
    [
      {},
      ...titles.flatMap((title): Column[] => [
        { ...FIGURE, title },
        { least: 10, spare: 1 },
      ]),
    ],
    Object.keys(states[0])
      .filter((name) => states.some((state) => state[name]))
      .map((name) => [name, ...states.flatMap((state) => cells(state[name]))]),
  );
  if (!before.converged) page.say("Before the plan, the power flow does not converge.", "red", 2);
}
