import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Progress } from "gridbalance";
import type { ProjectBase } from "../model/project.ts";
import { anyProject, level } from "./project.ts";

/** A solve this short shows no progress, which would only flicker, and no change interrupts it. */
const QUIET_MS = 400;

/** A level's result, with the project that asked for it. */
export interface OutcomeBase {
  project: ProjectBase;
}

export interface Controls {
  signal: AbortSignal;
  stopSignal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

interface Run {
  since: number;
  isLong?: boolean;
  /** The outcome on show is a first answer to this very question. */
  hasDraft?: boolean;
  progress?: Progress;
}

const outcome = signal<OutcomeBase | undefined>(undefined);
/** Present from a change until its answer. */
export const running = signal<Run | undefined>(undefined);
/** The outcome on show answers an earlier question, and has done for long enough to mislead. */
export const isStale = computed(() => running.value?.isLong === true && !running.value.hasDraft);
export const stoppedByUser = signal(false);

let current: { cancel: AbortController; stop: AbortController } | undefined;

/** The last outcome, if it is of this level. */
export function outcomeAt<O extends OutcomeBase>(name: O["project"]["level"]): ReadonlySignal<O | undefined> {
  return computed(() => (outcome.value?.project.level === name ? (outcome.value as O) : undefined));
}

/** Solves the current project. While a slider moves, a short solve finishes first, so that the picture keeps up. */
export async function solveProject(): Promise<void> {
  if (current && !running.peek()?.isLong) return;
  current?.cancel.abort();
  const mine = { cancel: new AbortController(), stop: new AbortController() };
  const [asked, since] = [anyProject.peek(), performance.now()];
  current = mine;
  batch(() => {
    running.value = { since };
    stoppedByUser.value = false;
  });
  const timer = setTimeout(() => {
    if (anyProject.peek() === asked) running.value = { ...running.peek(), since, isLong: true };
    else mine.stop.abort();
  }, QUIET_MS);
  const onProgress = (progress: Progress): void => {
    if (current === mine) running.value = { ...running.peek(), since, progress };
  };

  const draft = (result: OutcomeBase): void => {
    if (current !== mine) return;
    batch(() => {
      outcome.value = result;
      running.value = { ...running.peek(), since, hasDraft: true };
    });
  };
  const controls = { signal: mine.cancel.signal, stopSignal: mine.stop.signal, onProgress };
  const result = await level.peek().answer(controls, draft);
  clearTimeout(timer);
  if (current !== mine) return;
  current = undefined;
  // An undo can bring back the project whose search was cut short for a change.
  const wasCutShort = mine.stop.signal.aborted && !stoppedByUser.peek();
  batch(() => {
    outcome.value = result;
    if (anyProject.peek() === asked && !wasCutShort) running.value = undefined;
    else void solveProject();
  });
}

export function stop(): void {
  current?.stop.abort();
  stoppedByUser.value = true;
}
