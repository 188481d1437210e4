import { computed } from "@preact/signals";
import { isRestoration, type Point, withPlan } from "../model/tradeoff.ts";
import { planned } from "./planning.ts";

let known: { grid: unknown; question: string; points: Point[] } | undefined;

/** What each number of actions achieves. It outlives a change of the cap, so that the larger plans stay on offer. */
export const tradeoff = computed((): Point[] => {
  if (!planned.value?.plan) return [];
  const { plan, project } = planned.value;
  const { grid, settings, demandPercent, lost } = project;
  const question = JSON.stringify([{ ...settings, maxActions: undefined }, demandPercent, lost, isRestoration(plan)]);
  const earlier = known?.grid === grid && known.question === question ? known.points : [];
  known = { grid, question, points: withPlan(earlier, plan) };
  return known.points;
});
