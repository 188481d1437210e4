import type { Plan } from "gridbalance";

/** The plan's figure with so many actions. In a restoration that is the demand left dark. */
export interface Point {
  actions: number;
  value: number;
}

/** Whether supply is what the plan is about. Demand that the file itself cuts off for good does not make it so. */
export function isRestoration({ restoration, lost, before, after }: Plan): boolean {
  if (!restoration) return false;
  const isOutage = lost.length > 0 && before.unsupplied > 0;
  return (
    isOutage || after.unsupplied !== before.unsupplied || restoration.dark.some(({ cause }) => cause !== "cut-off")
  );
}

/**
 * Adds what a plan knows to the points of earlier plans for the same question, since a capped plan knows nothing
 * beyond its cap. The plan on show has the last word up to its own number of actions.
 */
export function withPlan(known: Point[], plan: Plan): Point[] {
  if (!Number.isFinite(plan.value)) return known;
  const actions = plan.actions.length;
  const { fewer, value, stored } = figuresOf(plan);
  const points = [...fewer.filter((point) => point.actions < actions), { actions, value }];
  // A stored state that breaks a limit is no rival to the plan, but it is where the gains start from.
  if (points[0].actions > 0 && plan.before.radial && stored !== undefined)
    points.unshift({ actions: 0, value: stored });
  return [...points, ...known.filter((point) => point.actions > actions && point.value < value)];
}

function figuresOf(plan: Plan): { fewer: Point[]; value: number; stored: number | undefined } {
  const { tradeoff, value, restoration, before, after } = plan;
  if (!restoration || !isRestoration(plan)) return { fewer: tradeoff, value, stored: valueBefore(plan) };
  const fewer = tradeoff.map(({ actions, supplied = restoration.supplied }) => ({
    actions,
    value: after.unsupplied + Number((restoration.supplied - supplied).toFixed(9)),
  }));
  return { fewer, value: after.unsupplied, stored: before.unsupplied };
}

/** The plan's own figure in the stored state, where the two can be compared. */
export function valueBefore({ objective, value, tradeoff, before, after }: Plan): number | undefined {
  if (objective === "min-actions" || !before.converged) return undefined;
  if (objective === "min-losses") return before.losses;
  return leavesOut({ value, after }) ? tradeoff.find(({ actions }) => actions === 0)?.value : before.maxLoading;
}

/** Whether equipment that no switching relieves is busier than all that the plan counts. */
export function leavesOut({ value, after }: Pick<Plan, "value" | "after">): boolean {
  return after.maxLoading > value * (1 + 1e-6);
}
