import { planCall } from "../../core/grid/calls.ts";
import { type EncodedGrid, encodeGrid } from "../../core/grid/encode.ts";
import { fingerprintOf } from "../../core/grid/fingerprint.ts";
import type { Plan, PlanOptions } from "../../core/grid/results.ts";
import type { Grid } from "../../core/grid/types.ts";
import type { Host } from "../../core/host.ts";
import { jsonOf } from "../json.ts";
import type { Study } from "../study.ts";
import { bareGrid } from "./bare.ts";
import { readChanges } from "./scenario.ts";

interface Variant {
  grid: Grid;
  encoded: EncodedGrid;
  fingerprint: string;
}

/** Each scenario is the very call that `plan` would make on the changed grid, which costs little beside the search. */
export function gridStudy(host: Host, given: unknown, asked: PlanOptions): Study<Plan> {
  const encoded = encodeGrid(given);
  const grid = bareGrid(given as Grid);
  const stored: Variant = { grid, encoded, fingerprint: fingerprintOf(grid) };
  const options = { ...asked, fixed: asked.fixed?.slice(), lost: asked.lost?.slice() ?? [] };
  return {
    noun: "plan",
    size: encoded.column.numbers.length,
    header: planCall(encoded, stored.fingerprint, options, host).call.header,
    route: "/plan",
    revive: (json) => withNaN(json) as Plan,
    read(scenario) {
      const { lost, powers } = readChanges(scenario, grid, encoded);
      const variant = powers ? variantOf({ ...grid, ...powers }) : stored;
      const own = { ...options, lost: [...options.lost, ...lost] };
      const { call, decode } = planCall(variant.encoded, variant.fingerprint, own, host);
      return {
        patch: new Float64Array(call.columns.buffer),
        decode,
        body: (more) => jsonOf({ grid: variant.grid, options: { ...own, ...more } }),
      };
    },
  };
}

function variantOf(grid: Grid): Variant {
  return { grid, encoded: encodeGrid(grid), fingerprint: fingerprintOf(grid) };
}

/** The keys whose null is meant. Any other stands for NaN. */
const NULLABLE = new Set(["voltage", "angle", "source", "loading"]);

function withNaN(json: object): object {
  const parts = json as Record<string, unknown>;
  for (const [key, value] of Object.entries(parts)) {
    if (value === null && !NULLABLE.has(key)) parts[key] = Number.NaN;
    else if (value !== null && typeof value === "object") withNaN(value);
  }
  return json;
}
