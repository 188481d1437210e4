import type { Host } from "../../core/host.ts";
import { networkHeader } from "../../core/network/calls.ts";
import { decodeSolution } from "../../core/network/decode.ts";
import { encodeNetwork } from "../../core/network/encode.ts";
import { patched } from "../../core/network/patch.ts";
import { applyOptions, ScenarioReader } from "../../core/network/scenario.ts";
import type { Solution, SolveOptions } from "../../core/network/types.ts";
import type { Study } from "../study.ts";
import { BodyWriter } from "./body.ts";

export function networkStudy(host: Host, given: unknown, options: SolveOptions): Study<Solution> {
  const network = encodeNetwork(given);
  applyOptions(network, options);
  const sizes = { nodes: network.flags.length, edges: network.from.length };
  const reader = new ScenarioReader(network, options.lost);
  const header = networkHeader("solve", network, options, host);
  const sent = sentOptions(options);
  let bodies: BodyWriter | undefined;
  return {
    noun: "solution",
    size: sizes.nodes + sizes.edges,
    base: { bytes: network.bytes, ...sizes },
    header,
    route: "/solve",
    revive: (json) => json as Solution,
    read(scenario) {
      const patch = reader.read(scenario);
      return {
        patch,
        decode: (reply) => decodeSolution(reply, patched(network, patch), options),
        body(more) {
          bodies ??= new BodyWriter(network, sent.backup);
          return bodies.write(patch, { ...sent, ...more });
        },
      };
    },
  };
}

/** A snapshot, without the user's own keys on the arcs. `lost` and `set` are in the network that is sent. */
function sentOptions({ lost, set, backup, fixed, trace, ...rest }: SolveOptions): SolveOptions {
  return {
    ...rest,
    backup: backup?.slice(),
    fixed: fixed?.map(({ from, to }) => ({ from, to })),
    trace: typeof trace === "object" ? trace.slice() : trace,
  };
}
