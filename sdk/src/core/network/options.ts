import { choice, EPSILON_RULE, flag, list, number, type Rules, SEARCH_RULES } from "../options.ts";
import { isRecord } from "../wording.ts";
import type { EvaluateOptions, SolveOptions } from "./types.ts";

const MODEL_RULES: Rules<Omit<EvaluateOptions, "signal">> = {
  sharing: choice("equal", "none", "free"),
  utilization: number("a number above 0 and at most 1, such as 0.8 for 80%", (n) => n > 0 && n <= 1),
  fractions: flag,
  lost: list("an array of the ids of sources and switches"),
  set: { expected: 'an object whose keys are ids, such as { "roof 1": { capacity: 4 } }', accepts: isRecord },
  trace: {
    expected: "true, false or an array of the ids of consumers",
    accepts: (value) => flag.accepts(value) || Array.isArray(value),
  },
};

export const EVALUATE_RULES: Rules<EvaluateOptions> = {
  ...MODEL_RULES,
  sharing: { ...choice("equal", "none"), expected: '"equal" or "none" (under "free" an orientation fixes no flows)' },
  signal: SEARCH_RULES.signal,
};

export const SOLVE_RULES: Rules<SolveOptions> = {
  objective: choice("feasible", "min-max-load", "max-min-load", "min-load-reserve"),
  epsilon: EPSILON_RULE,
  ...MODEL_RULES,
  backup: list("an array of the ids of sources"),
  refine: flag,
  fixed: list('an array of arcs, such as [{ from: "a", to: "b" }]'),
  ties: choice("keep", "choose"),
  method: choice("intervals", "rounded-flow"),
  ...SEARCH_RULES,
};
