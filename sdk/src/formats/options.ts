import { GridbalanceError } from "../core/error.ts";
import { nearestWord, quote } from "./messages.ts";
import type { ReadOptions } from "./types.ts";

interface Rule {
  expected: string;
  accepts: (value: unknown) => boolean;
}

function oneOf(...choices: string[]): Rule {
  return { expected: `one of ${choices.map(quote).join(", ")}`, accepts: (value) => choices.some((c) => c === value) };
}

const RULES: Record<keyof ReadOptions, Rule> = {
  format: oneOf("json", "pandapower", "matpower", "csv"),
  generators: oneOf("net", "sources", "ignore"),
  decimal: oneOf("point", "comma"),
  encoding: { expected: 'a name such as "windows-1250"', accepts: (value) => typeof value === "string" },
  sourceCapacity: {
    expected: "a finite number above 0",
    accepts: (value) => typeof value === "number" && Number.isFinite(value) && value > 0,
  },
};

export function checkOptions(options: unknown, known = Object.keys(RULES) as (keyof ReadOptions)[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new GridbalanceError("invalid-option", `The options must be an object, not ${quote(options)}.`);
  }
  for (const [path, value] of Object.entries(options)) {
    const name = known.find((key) => key === path);
    if (name === undefined) {
      const near = nearestWord(path, known);
      const cure = near ? `Did you mean "${near}"?` : `The options are ${known.join(", ")}.`;
      throw new GridbalanceError("invalid-option", `Unknown option ${quote(path)}. ${cure}`, { path });
    }
    if (value !== undefined && !RULES[name].accepts(value)) {
      const message = `${name} must be ${RULES[name].expected}, not ${quote(value)}.`;
      throw new GridbalanceError("invalid-option", message, { path });
    }
  }
}
