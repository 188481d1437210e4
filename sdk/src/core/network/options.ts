import { choice, EPSILON_RULE, flag, number, type Rules, SEARCH_RULES } from "../options.ts";
import type { EvaluateOptions, SolveOptions } from "./types.ts";

const MODEL_RULES: Rules<Omit<EvaluateOptions, "signal">> = {
  sharing: choice("equal", "none"),
  utilization: number("a number above 0 and at most 1, such as 0.8 for 80%", (n) => n > 0 && n <= 1),
  fractions: flag,
};

export const EVALUATE_RULES: Rules<EvaluateOptions> = { ...MODEL_RULES, signal: SEARCH_RULES.signal };

export const SOLVE_RULES: Rules<SolveOptions> = {
  objective: choice("feasible", "min-max-load", "max-min-load", "min-load-reserve"),
  epsilon: EPSILON_RULE,
  ...MODEL_RULES,
  ties: choice("keep", "choose"),
  method: choice("intervals", "rounded-flow"),
  ...SEARCH_RULES,
};
