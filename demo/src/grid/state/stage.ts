import { batch, computed, signal } from "@preact/signals";
import { type Plan, powerFlow } from "gridbalance";
import { hasPlan } from "gridbalance/report";
import { reportError } from "../../shared/state/notice.ts";
import { followed } from "../../shared/state/view.ts";
import type { Stage } from "../model/outcome.ts";
import { flowOptionsOf, studiedGrid } from "../model/project.ts";
import { gridLayoutOf } from "../picture/layout.ts";
import { gridSceneOf } from "../picture/scene.ts";
import { planned, shown } from "./planning.ts";
import { drawing, project } from "./project.ts";

const picked = signal<Stage | undefined>(undefined);
/** The step last asked for. Its flow may still be on its way. */
let wanted: { plan: Plan; done: number } | undefined;

/** The state of the grid in the picture: after the whole plan, until the user steps through it. */
export const stage = computed((): Stage | undefined => {
  if (!planned.value) return undefined;
  const { plan, before } = planned.value;
  if (picked.value && picked.value.plan === plan) return picked.value;
  const flow = plan && hasPlan(plan) ? plan.after : before;
  return { ...planned.value, done: plan?.actions.length ?? 0, flow, isPicked: false };
});

const layout = computed(() => gridLayoutOf(drawing.value));
export const scene = computed(() =>
  gridSceneOf(drawing.value, layout.value, shown.value?.project ?? project.value, stage.value),
);

export async function goToStep(done: number): Promise<void> {
  const current = planned.peek();
  if (!current?.plan || done < 0 || done > current.plan.actions.length) return;
  const { plan, project: asked } = current;
  const mine = { plan, done };
  wanted = mine;
  try {
    const options = { ...flowOptionsOf(asked.settings, asked.lost), actions: plan.actions.slice(0, done) };
    const flow = await powerFlow(studiedGrid(asked), options);
    if (wanted !== mine) return;
    batch(() => {
      picked.value = { ...current, done, flow, isPicked: true };
      followed.value = plan.actions[done - 1];
    });
  } catch (error) {
    reportError("Could not show that step.", error);
  }
}

export function moveBySteps(steps: number): void {
  const { plan, done = 0 } = stage.peek() ?? {};
  void goToStep((wanted && wanted.plan === plan ? wanted.done : done) + steps);
}
