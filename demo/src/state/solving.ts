import { batch, signal } from "@preact/signals";
import { evaluate, GridbalanceError, type Network, type Progress, type Solution, solve } from "gridbalance";
import { better, isAnswer, type Outcome, type Result } from "../model/outcome.ts";
import type { Project } from "../model/project.ts";
import { arcsOf, studiedNetwork } from "../model/what-if.ts";
import { messageOf } from "../model/words.ts";
import { project } from "./project.ts";

export const outcome = signal<Outcome | undefined>(undefined);
/** Present from a change until its answer is final. */
export const running = signal<{ since: number; progress?: Progress } | undefined>(undefined);
export const stoppedByUser = signal(false);

/**
 * An aborted solve gives no answer. So a long one first runs under these time limits,
 * which leaves an answer with a proved bound to look at, and to keep after Stop.
 */
const EARLY_LIMITS_MS = [500, 3000];

let controller: AbortController | undefined;
let inFirstStage = false;

/** Solves the current project. While a slider moves, a short solve finishes first, so that the picture keeps up. */
export function solveProject(): void {
  if (inFirstStage) return;
  controller?.abort();
  const mine = new AbortController();
  const asked = project.peek();
  controller = mine;
  inFirstStage = true;
  batch(() => {
    running.value = { since: performance.now() };
    stoppedByUser.value = false;
  });
  void run(asked, mine.signal).then(() => {
    if (controller !== mine) return;
    inFirstStage = false;
    if (project.peek() === asked) running.value = undefined;
    else solveProject();
  });
}

export function stop(): void {
  controller?.abort();
  controller = undefined;
  inFirstStage = false;
  const current = project.peek();
  batch(() => {
    running.value = undefined;
    stoppedByUser.value = true;
    if (outcome.peek()?.project === current) return;
    outcome.value = {
      kind: "solved",
      solution: { status: "unknown" },
      project: current,
      network: studiedNetwork(current),
    };
  });
}

async function run(asked: Project, signal: AbortSignal): Promise<void> {
  const network = studiedNetwork(asked);
  const publish = (result: Result): void => {
    if (!signal.aborted) outcome.value = { ...result, project: asked, network };
  };
  try {
    if (asked.reversed) {
      const { sharing, utilization } = asked.settings;
      const evaluation = await evaluate(network, arcsOf(network, asked.reversed), { sharing, utilization });
      publish({ kind: "evaluated", evaluation });
    } else await solveInStages(asked, network, signal, publish);
  } catch (error) {
    publish({
      kind: "failed",
      message: messageOf(error),
      nodes: (error instanceof GridbalanceError && error.nodes) || [],
    });
  }
}

async function solveInStages(
  asked: Project,
  network: Network,
  signal: AbortSignal,
  publish: (result: Result) => void,
): Promise<void> {
  let kept: Solution = { status: "unknown" };
  const best = asked.settings.objective === "max-min-load" ? Math.max : Math.min;
  const onProgress = ({ value, bound }: Progress): void => {
    const progress = { value: isAnswer(kept) ? best(value, kept.value) : value, bound };
    if (!signal.aborted) running.value = { since: running.peek()?.since ?? 0, progress };
  };

  for (const timeLimit of [...EARLY_LIMITS_MS, undefined]) {
    const started = performance.now();
    const solution = await solve(network, { ...asked.settings, timeLimit, signal, onProgress });
    const isOpen = solution.status === "stopped" || solution.status === "unknown";
    // A search that stops well before its time has used up a budget of its own, and would do so again.
    const timedOut = isOpen && performance.now() - started >= 0.8 * (timeLimit ?? Infinity);
    kept = better(kept, solution, asked.settings.objective);
    publish({ kind: "solved", solution: kept });
    if (!timedOut || signal.aborted || project.peek() !== asked) return;
    inFirstStage = false;
  }
}
