import { choice, number, type Rules } from "../core/options.ts";
import type { ReadOptions, TextOptions } from "./types.ts";

export const TEXT_RULES: Rules<TextOptions> = {
  decimal: choice("point", "comma"),
  encoding: { expected: 'a name such as "windows-1250"', accepts: (value) => typeof value === "string" },
};

export const READ_RULES: Rules<ReadOptions> = {
  format: choice("json", "pandapower", "matpower", "csv"),
  sourceCapacity: number("a finite number above 0", (n) => Number.isFinite(n) && n > 0),
  generators: choice("net", "sources", "ignore"),
  ...TEXT_RULES,
};
