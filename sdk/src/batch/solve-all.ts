import { type Encoded, encodeNetwork } from "../core/encode.ts";
import { GridbalanceError } from "../core/error.ts";
import type { Host } from "../core/host.ts";
import type { ScenarioResult } from "../core/types.ts";
import { mustBe } from "../core/wording.ts";
import { checkBatchOptions } from "./options.ts";
import { Pool } from "./pool.ts";
import { Remote } from "./remote.ts";
import { ScenarioReader } from "./scenario.ts";
import { failure, inOrder, type Scenarios } from "./stream.ts";
import type { BatchOptions } from "./types.ts";

interface Input {
  base: Encoded;
  scenarios: Scenarios;
  options: BatchOptions;
}

/** The network and the options are read now, as `solve` does. Work starts, and faults show, at the first `next`. */
export function runBatch(
  host: Host,
  network: unknown,
  scenarios: unknown,
  given: unknown,
): AsyncIterableIterator<ScenarioResult> {
  try {
    const options = checkBatchOptions(host, given);
    const input = { options, base: encodeNetwork(network), scenarios: checkScenarios(scenarios) };
    return run(host, () => input);
  } catch (error) {
    return run(host, failure(error));
  }
}

function checkScenarios(scenarios: unknown): Scenarios {
  if (
    typeof scenarios === "object" &&
    scenarios &&
    (Symbol.iterator in scenarios || Symbol.asyncIterator in scenarios)
  ) {
    return scenarios as Scenarios;
  }
  const message = mustBe("The scenarios", "an array, an iterable or an async iterable", scenarios);
  throw new GridbalanceError("invalid-option", message, { path: "scenarios" });
}

async function* run(host: Host, open: () => Input): AsyncGenerator<ScenarioResult, void> {
  const { base, scenarios, options } = open();
  const { signal, onProgress, remote, ...settings } = options;
  signal?.throwIfAborted();
  const batch = new AbortController();
  const abort = (): void => batch.abort(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    const engine = remote ? new Remote(remote, base, settings, batch) : new Pool(host, base, options, batch);
    await new Promise((resolve, reject) => {
      batch.signal.addEventListener("abort", () => reject(batch.signal.reason));
      engine.start().then(resolve, reject);
    });
    yield* inOrder(scenarios, new ScenarioReader(base), engine, batch, signal);
  } finally {
    signal?.removeEventListener("abort", abort);
    batch.abort();
  }
}
