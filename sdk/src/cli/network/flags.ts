import { optionRules } from "gridbalance";
import { type FlagGroup, parseFraction, SEARCH_LIMITS } from "../flags.ts";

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
    sharing: {
      value: "S",
      help: "equal (a node's supplies give equal flows; default), none (radial operation) or free (any flows, as from inverters that set their output)",
    },
    backup: { value: "ID", repeats: true, help: "let this source give as little as possible; may repeat" },
    refine: { help: "among the best answers, take one that is fair to the other sources too" },
    fix: { value: "FROM,TO", repeats: true, option: "fixed", help: "make this edge point this way; may repeat" },
    method: { value: "M", help: "intervals (default) or rounded-flow (the paper's scheme, for small networks)" },
    ...SEARCH_LIMITS,
  },
};

export const CHANGING: FlagGroup = {
  title: "What if",
  flags: {
    lost: { value: "ID", repeats: true, help: "take this source or switch out; may repeat" },
    set: {
      value: "ID=P",
      repeats: true,
      help: "another demand for a sink, or capacity for a source or switch; ID.demand=P for a source's own demand; may repeat",
    },
  },
};

export const TRACING: FlagGroup = {
  title: "Who supplies whom",
  flags: {
    trace: { help: "also say which sources supply each consumer" },
    traceTo: { value: "ID", repeats: true, option: "trace", help: "the same, for this consumer only; may repeat" },
  },
};
