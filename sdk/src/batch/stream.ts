// Pulls scenarios a little ahead of the reader, and hands their results out in order.
import { GridbalanceError } from "../core/error.ts";
import { nameOf } from "../core/scenario.ts";
import { messageOf } from "../core/wording.ts";
import type { Study, Task } from "./study.ts";

export type Scenarios = Iterable<unknown> | AsyncIterable<unknown>;

/** It has an answer under its study's noun, or an error. */
export interface Result {
  index: number;
  name: string;
  error?: GridbalanceError;
}

export interface Job {
  index: number;
  task: Task<unknown>;
  /** `outcome` is called when the reader gets to it, and throws if the scenario failed. */
  finish(outcome: () => unknown): void;
}

/** Solves jobs somewhere. It ends all its work when the batch's controller aborts, and aborts it if it cannot go on. */
export interface Engine {
  /** Rejects if the base or the options are bad. */
  start(): Promise<void>;
  /** How many scenarios may be ahead of the reader. */
  window(): number;
  submit(job: Job): void;
}

interface Slot {
  index: number;
  name: string;
  outcome?: () => unknown;
}

export function failure(error: unknown): () => never {
  return () => {
    throw error;
  };
}

/** Only one party waits on it. */
class Bell {
  #wake: (() => void) | undefined;

  wait(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  ring(): void {
    this.#wake?.();
    this.#wake = undefined;
  }
}

/** `batch` aborts when the batch is over for any reason, and `caller` is the user's own signal. */
export async function* inOrder(
  scenarios: Scenarios,
  study: Study<unknown>,
  engine: Engine,
  batch: AbortController,
  caller: AbortSignal | undefined,
): AsyncGenerator<Result, void> {
  const ended = batch.signal;
  const slots: Slot[] = [];
  const [news, room] = [new Bell(), new Bell()];
  let count = 0;
  let pulling = false;
  let last: (() => void) | undefined;

  /** Reads the scenario at once, since its source may change the object for the next. */
  function admit(scenario: unknown): void {
    const slot: Slot = { index: count, name: nameOf(scenario, count++) };
    slots.push(slot);
    const finish = (outcome: () => unknown): void => {
      slot.outcome = outcome;
      if (slot === slots[0]) news.ring();
    };
    try {
      engine.submit({ index: slot.index, task: study.read(scenario), finish });
    } catch (error) {
      finish(failure(error));
    }
  }

  /** Runs beside the reader, so that a source that is slow to give the next scenario holds back no result. */
  async function feed(): Promise<void> {
    const isFull = (): boolean => slots.length >= engine.window();
    if (Symbol.asyncIterator in scenarios) {
      pulling = true;
      for await (const scenario of scenarios) {
        pulling = false;
        if (!ended.aborted) admit(scenario);
        while (isFull() && !ended.aborted) await room.wait();
        if (ended.aborted) return;
        pulling = true;
      }
    } else {
      for (const scenario of scenarios) {
        if (!ended.aborted) admit(scenario);
        while (isFull() && !ended.aborted) await room.wait();
        if (ended.aborted) return;
      }
    }
  }

  ended.throwIfAborted();
  ended.addEventListener("abort", () => {
    news.ring();
    room.ring();
  });
  const fed = feed()
    .then(() => () => undefined, failure)
    .then((ending) => {
      last = ending;
      news.ring();
    });

  try {
    for (;;) {
      // An abort is obeyed at once. Any other failure comes after the results that were ready before it.
      caller?.throwIfAborted();
      const outcome = slots[0]?.outcome;
      if (outcome) {
        const result = resultOf(slots.shift() as Slot, study.noun, outcome);
        room.ring();
        yield result;
      } else if (slots.length === 0 && last && !ended.aborted) return last();
      else {
        ended.throwIfAborted();
        await news.wait();
      }
    }
  } finally {
    batch.abort();
    // The source is closed before the loop is left, unless it is busy with a scenario that may never come.
    if (!pulling) await fed;
  }
}

function resultOf({ index, name }: Slot, noun: string, outcome: () => unknown): Result {
  try {
    return { index, name, [noun]: outcome() };
  } catch (error) {
    if (error instanceof GridbalanceError) return { index, name, error };
    return { index, name, error: new GridbalanceError("internal", messageOf(error), { cause: error }) };
  }
}
