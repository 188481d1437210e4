import type { Host } from "../host.ts";
import { type Capped, checkCall, checkOptions, DEFAULT_EPSILON, headerOf } from "../options.ts";
import type { Header, Run } from "../wire.ts";
import { decodeEvaluation, decodeSolution } from "./decode.ts";
import { type Encoded, encodeNetwork } from "./encode.ts";
import { EVALUATE_RULES, SOLVE_RULES } from "./options.ts";
import { encodeOrientation } from "./orientation.ts";
import { referencesOf } from "./references.ts";
import { applyOptions } from "./scenario.ts";
import type { SolveOptions, Solver } from "./types.ts";
import { writeOptions } from "./wire.generated.ts";

export type NetworkCalls = Pick<Solver, "solve" | "evaluate">;

export function networkCalls(host: Host, run: Run): NetworkCalls {
  return {
    async solve(given, asked) {
      const started = performance.now();
      const options = checkCall(asked, SOLVE_RULES, "solve");
      const network = encodeNetwork(given);
      applyOptions(network, options);
      const header = networkHeader("solve", network, options, host, performance.now() - started);
      return decodeSolution(await run({ header, columns: network.bytes }, options), network, options);
    },
    async evaluate(given, orientation, asked) {
      const options = checkOptions(asked, EVALUATE_RULES, "evaluate");
      const network = encodeNetwork(given);
      encodeOrientation(orientation, given, network);
      applyOptions(network, options);
      const header = networkHeader("evaluate", network, options, host);
      return decodeEvaluation(await run({ header, columns: network.bytes }, options), network, options);
    },
  };
}

/** Fills in the defaults. `spent` is the time that the call has taken so far. */
export function networkHeader(
  call: "solve" | "evaluate",
  network: Encoded,
  given: Capped<SolveOptions>,
  host: Host,
  spent = 0,
): Header {
  const options: number[] = [];
  writeOptions(options, {
    objective: given.objective ?? "min-max-load",
    epsilon: given.epsilon ?? DEFAULT_EPSILON,
    sharing: given.sharing ?? "equal",
    utilization: given.utilization ?? 1,
    ties: given.ties ?? "keep",
    method: given.method ?? "intervals",
    fractions: given.fractions ?? false,
    refine: given.refine ?? false,
    ...referencesOf(given, network),
  });
  return { ...headerOf(call, given, host, spent), nodes: network.flags.length, edges: network.from.length, options };
}
