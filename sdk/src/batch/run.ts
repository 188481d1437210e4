import { invalidOption } from "../core/error.ts";
import { PLAN_RULES } from "../core/grid/options.ts";
import type { Host } from "../core/host.ts";
import { SOLVE_RULES } from "../core/network/options.ts";
import type { Rules } from "../core/options.ts";
import { type Started, unlessAborted } from "../core/solver.ts";
import { mustBe } from "../core/wording.ts";
import { gridStudy } from "./grid/study.ts";
import { networkStudy } from "./network/study.ts";
import { checkBatchOptions } from "./options.ts";
import { Pool } from "./pool.ts";
import { Remote } from "./remote.ts";
import { failure, inOrder, type Result, type Scenarios } from "./stream.ts";
import type { Study } from "./study.ts";
import type { BatchCalls, BatchControls, CreatedSolver } from "./types.ts";

/** The solver that a batch was asked of. */
export interface Owner extends Started {
  disposed: AbortSignal;
}

type Calls = Pick<CreatedSolver, keyof BatchCalls>;

interface Kind<Options> {
  name: keyof BatchCalls;
  rules: Rules<Options>;
  study(host: Host, base: unknown, options: Options): Study<unknown>;
}

interface Input {
  study: Study<unknown>;
  scenarios: Scenarios;
  controls: BatchControls;
}

export function batchCalls(host: Host, owner?: Owner): Calls {
  /** The base and the options are read at the call, as `solve` does. Work starts, and faults show, at the first `next`. */
  function callOf<Options>({ name, rules, study }: Kind<Options>) {
    return (base: unknown, scenarios: unknown, given: unknown): AsyncIterableIterator<Result> => {
      try {
        const { controls, options } = checkBatchOptions(host, given, rules, name, owner !== undefined);
        const input = { controls, study: study(host, base, options), scenarios: checkScenarios(scenarios) };
        return run(host, owner, () => input);
      } catch (error) {
        return run(host, owner, failure(error));
      }
    };
  }

  return {
    solveAll: callOf({ name: "solveAll", rules: SOLVE_RULES, study: networkStudy }),
    planAll: callOf({ name: "planAll", rules: PLAN_RULES, study: gridStudy }),
  } as Calls;
}

function checkScenarios(scenarios: unknown): Scenarios {
  if (
    typeof scenarios === "object" &&
    scenarios &&
    (Symbol.iterator in scenarios || Symbol.asyncIterator in scenarios)
  ) {
    return scenarios as Scenarios;
  }
  throw invalidOption("scenarios", mustBe("The scenarios", "an array, an iterable or an async iterable", scenarios));
}

async function* run(host: Host, owner: Owner | undefined, open: () => Input): AsyncGenerator<Result, void> {
  const { study, scenarios, controls } = open();
  const { signal, remote } = controls;
  const endings = [signal, owner?.disposed].filter((each) => each !== undefined);
  for (const each of endings) each.throwIfAborted();
  const batch = new AbortController();
  const abort = (): void => batch.abort(endings.find(({ aborted }) => aborted)?.reason);
  for (const each of endings) each.addEventListener("abort", abort);
  try {
    const engine = remote ? new Remote(remote, study, batch) : new Pool(host, study, controls, batch, owner);
    await unlessAborted(engine.start(), batch.signal);
    yield* inOrder(scenarios, study, engine, batch, signal);
  } finally {
    for (const each of endings) each.removeEventListener("abort", abort);
    batch.abort();
  }
}
