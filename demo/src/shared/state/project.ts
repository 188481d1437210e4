import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Level } from "../level.ts";
import { type History, record, redone, undone } from "../model/history.ts";
import { type ProjectBase, toggled } from "../model/project.ts";
import { coloursOf } from "../picture/colours.ts";
import { notice } from "./notice.ts";
import { colourBy, palette, selection } from "./view.ts";

let levels: Record<ProjectBase["level"], Level>;
let history: Signal<History<ProjectBase>>;

/** Begins with a project, with nothing to undo. Comes before any use of the state. */
export function start(all: typeof levels, present: ProjectBase): void {
  levels = all;
  history = signal({ past: [], present, future: [] });
}

export const anyProject = computed(() => history.value.present);
export const level = computed(() => levels[anyProject.value.level]);
export const scene = computed(() => level.value.scene.value);
export const colours = computed(() => coloursOf(scene.value, palette.value, colourBy.value));
export const canUndo = computed(() => history.value.past.length > 0);
export const canRedo = computed(() => history.value.future.length > 0);

export function undo(): void {
  history.value = undone(history.value);
}

export function redo(): void {
  history.value = redone(history.value);
}

/** The project as one level's code sees it. It keeps its last value while that level's screens are taken down. */
export function projectAt<P extends ProjectBase>(name: P["level"]): ReadonlySignal<P> {
  let last: P;
  return computed(() => {
    if (anyProject.value.level === name) last = anyProject.value as P;
    return last;
  });
}

/** Makes a changed project the present one. No project is changed in place. */
export function commit<P extends ProjectBase>(next: P, gesture?: unknown): void {
  history.value = record(history.value, next, gesture);
}

/** Replaces the project. Undo brings the old one back. */
export function open<P extends ProjectBase>(next: P): void {
  batch(() => {
    selection.value = undefined;
    notice.value = undefined;
    commit(next);
  });
}

export function toggleFailure(id: string): void {
  level.value.change({ lost: toggled(anyProject.value.lost, id) });
}
