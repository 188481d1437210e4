import type { Host } from "../host.ts";
import { type CappedOptions, DEFAULT_EPSILON, headerOf } from "../options.ts";
import type { Header } from "../wire.ts";
import { type Columns, writeOptions } from "./wire.generated.ts";

/** Fills in the defaults. `spent` is the time that the call has taken so far. */
export function networkHeader(
  call: "solve" | "evaluate",
  { flags, from }: Columns,
  given: CappedOptions,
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
  });
  return { ...headerOf(call, given, host, spent), nodes: flags.length, edges: from.length, options };
}
