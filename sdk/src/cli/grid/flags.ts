import { optionRules } from "gridbalance";
import { type FlagGroup, flagName, parseFraction, parseNumber, SEARCH_LIMITS, type Values } from "../flags.ts";

export const LIMITS: FlagGroup = {
  title: "Limits",
  rules: optionRules.plan,
  flags: {
    minVoltage: {
      value: "V",
      parse: parseFraction,
      help: "the lowest voltage of any bus, per unit, as 0.95 or 95% (default: the file's, else 0.9)",
    },
    maxVoltage: { value: "V", parse: parseFraction, help: "the highest (default: the file's, else 1.1)" },
    utilization: {
      value: "U",
      parse: parseFraction,
      help: "the loading that lines, transformers and grid connections may have, as 0.8 or 80% (default 1)",
    },
  },
};

export const OUTAGE: FlagGroup = {
  title: "Outage",
  flags: {
    lost: {
      value: "ID",
      repeats: true,
      help: "take this line, transformer or grid connection out of service; may repeat",
    },
  },
};

export const PLANNING: FlagGroup = {
  title: "Planning",
  rules: optionRules.plan,
  flags: {
    objective: {
      value: "O",
      help: "min-max-loading (default), min-losses, or min-actions (default after an outage)",
    },
    maxActions: {
      value: "N",
      parse: parseNumber,
      help: "the most branches to open or close; moving an open point takes 2",
    },
    fixed: { value: "ID", repeats: true, help: "leave this branch or switch as it is; may repeat" },
    epsilon: {
      value: "E",
      parse: parseFraction,
      help: "take the fewest actions among the plans this close to the best, relatively (default 0.001)",
    },
    ...SEARCH_LIMITS,
  },
};

/** From here on a limit holds nothing back, and was more likely meant in per cent. */
const ABSURD_LIMIT = 10;

export function doubtsAboutLimits(values: Values): string[] {
  return ["utilization", "maxVoltage"]
    .filter((key) => Number(values[key]) >= ABSURD_LIMIT)
    .map((key) => `${flagName(key)} ${values[key]} is in effect no limit. For per cent, write ${values[key]}%.`);
}
