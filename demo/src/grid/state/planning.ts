import { computed } from "@preact/signals";
import { plan, powerFlow } from "gridbalance";
import { type Controls, outcomeAt } from "../../shared/state/solving.ts";
import type { Outcome, Planned } from "../model/outcome.ts";
import { flowOptionsOf, type GridProject, planOptionsOf, studiedGrid } from "../model/project.ts";
import { isRestoration, type Point, withPlan } from "../model/tradeoff.ts";
import { project } from "./project.ts";

/** A search that needs longer shows what it has by then, and starts again. */
const FIRST_PLAN_MS = 300;

const outcome = outcomeAt<Outcome>("grid");
/** The last outcome stays on show until the next one comes, as long as it is for this grid. */
export const shown = computed(() => (outcome.value?.project.grid === project.value.grid ? outcome.value : undefined));
export const planned = computed(() => (shown.value?.kind === "planned" ? shown.value : undefined));

export function planGrid(controls: Controls, draft: (outcome: Outcome) => void): Promise<Outcome> {
  const asked = project.peek();
  return search(asked, controls, draft).catch((error: Error) => ({ kind: "failed", project: asked, error }));
}

/** Gives `draft` the flow as stored, and on a large grid a first plan, while the search goes on. */
async function search(asked: GridProject, controls: Controls, draft: (outcome: Outcome) => void): Promise<Outcome> {
  const { settings, lost } = asked;
  const grid = studiedGrid(asked);
  const before = await powerFlow(grid, { ...flowOptionsOf(settings, lost), signal: controls.signal });
  const stored: Planned = { kind: "planned", project: asked, before };
  // A flow alone, between two plans for one grid, would only flicker.
  if (outcome.peek()?.project.grid !== asked.grid) draft(stored);

  const options = { ...planOptionsOf(settings, lost), ...controls };
  // A time limit would not do: it invites the search to use all of that time.
  const timeUp = AbortSignal.timeout(FIRST_PLAN_MS);
  const first = await plan(grid, { ...options, stopSignal: AbortSignal.any([timeUp, controls.stopSignal]) });
  const wasCutShort = timeUp.aborted && (first.status === "stopped" || first.status === "unknown");
  if (!wasCutShort || controls.stopSignal.aborted) return { ...stored, plan: first };
  if (first.status === "stopped") draft({ ...stored, plan: first });

  const restarted = performance.now();
  const second = await plan(grid, options);
  // Stopped early, the second search has not yet come as far as the first.
  const isBehind = controls.stopSignal.aborted && performance.now() - restarted < FIRST_PLAN_MS;
  return { ...stored, plan: isBehind ? first : second };
}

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
