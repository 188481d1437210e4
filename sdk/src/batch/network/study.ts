import type { Host } from "../../core/host.ts";
import { networkHeader } from "../../core/network/calls.ts";
import { decodeSolution } from "../../core/network/decode.ts";
import { encodeNetwork } from "../../core/network/encode.ts";
import type { Solution, SolveOptions } from "../../core/network/types.ts";
import type { Study } from "../study.ts";
import { BodyWriter } from "./body.ts";
import { patchedFlags } from "./patch.ts";
import { ScenarioReader } from "./scenario.ts";

export function networkStudy(host: Host, given: unknown, options: SolveOptions): Study<Solution> {
  const network = encodeNetwork(given);
  const sizes = { nodes: network.flags.length, edges: network.from.length };
  const reader = new ScenarioReader(network);
  let bodies: BodyWriter | undefined;
  return {
    noun: "solution",
    size: sizes.nodes + sizes.edges,
    base: { bytes: network.bytes, ...sizes },
    header: networkHeader("solve", network, options, host),
    route: "/solve",
    revive: (json) => json as Solution,
    read(scenario) {
      const patch = reader.read(scenario);
      return {
        patch,
        decode(reply) {
          const flags = patchedFlags(network.flags, patch);
          return decodeSolution(reply, flags === network.flags ? network : { ...network, flags });
        },
        body(more) {
          bodies ??= new BodyWriter(network);
          return bodies.write(patch, { ...options, ...more });
        },
      };
    },
  };
}
