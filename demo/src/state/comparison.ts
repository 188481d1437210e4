import { type Objective, type Solution, solve } from "gridbalance";
import { studiedNetwork } from "../model/what-if.ts";
import { project } from "./project.ts";
import { Study } from "./study.ts";

export const COMPARED: Objective[] = ["min-max-load", "max-min-load", "min-load-reserve"];
const COMPARE_LIMIT_MS = 5000;

export const comparison = new Study<Solution>((signal) => {
  const current = project.peek();
  const studied = studiedNetwork(current);
  async function* rows(): AsyncIterable<Solution> {
    for (const objective of COMPARED) {
      yield await solve(studied, { ...current.settings, objective, timeLimit: COMPARE_LIMIT_MS, signal });
    }
  }
  return { total: COMPARED.length, rows: rows() };
});
