import { type BatchOptions, optionRules } from "gridbalance";
import { spreadingOf } from "../batch/flags.ts";
import { type FlagGroup, optionsOf, parseFraction, SEARCH_LIMITS, type Values } from "../flags.ts";

export const EVALUATING: FlagGroup = {
  title: "The rules",
  rules: optionRules.evaluate,
  flags: {
    sharing: { value: "S", help: "equal (a node's supplies give equal flows; default) or none (radial operation)" },
    utilization: {
      value: "U",
      parse: parseFraction,
      help: "the part of their capacity that switches and edges may carry, as 0.8 or 80% (default 1)",
    },
    fractions: { help: "also give the loads as exact fractions" },
  },
};

export const SOLVING: FlagGroup = {
  title: "Solving",
  rules: optionRules.solve,
  flags: {
    objective: { value: "O", help: "min-max-load (default), max-min-load, min-load-reserve or feasible" },
    epsilon: { value: "E", parse: parseFraction, help: "the gap that is good enough; 0 is exact (default 0.001)" },
    ties: { value: "T", help: "keep (open ties stay open; default) or choose (any switch may open or close)" },
    ...EVALUATING.flags,
    method: { value: "M", help: "intervals (default) or rounded-flow (the paper's scheme, for small networks)" },
    ...SEARCH_LIMITS,
  },
};

export function batchOptionsOf(values: Values): BatchOptions {
  return { ...optionsOf<BatchOptions>(SOLVING, values), ...spreadingOf(values) };
}
