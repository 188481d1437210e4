import type { PlanResult } from "gridbalance";
import { breaksLimits, isFound } from "./outcome.ts";

/** The little that the ranking keeps of each outage's plan, so that thousands fit in memory. */
export interface GridFinding {
  index: number;
  /** The id of what is lost. */
  name: string;
  figures?: {
    /** The demand that the outage cuts off, and that the plan leaves dark. */
    lost: number;
    dark: number;
    actions: number;
    maxLoading: number;
    minVoltage: number;
    breaksLimits: boolean;
    isProved: boolean;
  };
  /** Why there are no figures. */
  problem?: string;
}

export function gridFindingOf(result: PlanResult): GridFinding {
  const { index, name } = result;
  if ("error" in result) return { index, name, problem: result.error.message };
  const { plan } = result;
  if (!isFound(plan))
    return { index, name, problem: plan.status === "unknown" ? "No plan was found" : "No plan keeps the rules" };
  const { unsupplied: dark, maxLoading, minVoltage } = plan.after;
  const isProved = plan.restoration?.proved !== false;
  const figures = { lost: plan.before.unsupplied, dark, actions: plan.actions.length, maxLoading, minVoltage };
  return { index, name, figures: { ...figures, breaksLimits: breaksLimits(plan.after), isProved } };
}

/** Those with no plan, then by the demand left dark, the demand cut off at first, and the highest loading. */
export function worstOutageFirst(a: GridFinding, b: GridFinding): number {
  if (!a.figures || !b.figures) return Number(Boolean(a.figures)) - Number(Boolean(b.figures)) || a.index - b.index;
  const [one, other] = [a.figures, b.figures];
  return other.dark - one.dark || other.lost - one.lost || other.maxLoading - one.maxLoading || a.index - b.index;
}
