import { computed } from "@preact/signals";
import { toggled } from "../../shared/model/project.ts";
import { commit, projectAt } from "../../shared/state/project.ts";
import { drawingOf } from "../model/drawing.ts";
import type { GridProject, PlanSettings } from "../model/project.ts";
import { termsOf } from "../model/words.ts";

export const project = projectAt<GridProject>("grid");
const grid = computed(() => project.value.grid);
export const drawing = computed(() => drawingOf(grid.value));
export const terms = computed(() => termsOf(drawing.value));

export function change(changes: Partial<GridProject>, gesture?: unknown): void {
  commit({ ...project.value, ...changes }, gesture);
}

export function changeSettings(changes: Partial<PlanSettings>, gesture?: unknown): void {
  change({ settings: { ...project.value.settings, ...changes } }, gesture);
}

export function toggleLock(id: string): void {
  changeSettings({ fixed: toggled(project.value.settings.fixed, id) });
}
