import type { PlanResult } from "gridbalance";
import { brokenLimits, planSeverity, plural } from "gridbalance/report";
import type { Ranked } from "../../shared/model/project.ts";
import { dotted, percent } from "../../shared/model/words.ts";
import { power, voltage } from "./words.ts";

export interface Finding extends Ranked {
  /** Whether a plan supplies everyone. */
  isSupplied: boolean;
  words: string;
  details?: string;
}

export function findingOf(result: PlanResult): Finding {
  const base = { index: result.index, name: result.name, severity: planSeverity(result), isSupplied: false };
  if ("error" in result) return { ...base, words: result.error.message };
  const { status, before, after, actions, restoration } = result.plan;
  if (status === "unknown") return { ...base, words: "No plan was found" };
  if (status === "infeasible") return { ...base, words: "No plan keeps the rules" };
  const details = dotted([
    actions.length > 0 ? plural(actions.length, "action") : "no action",
    after.maxLoading > 0 && percent(after.maxLoading),
    after.minVoltage > 0 && voltage(after.minVoltage),
    brokenLimits(after).length > 0 && "beyond limits",
    restoration?.proved === false && "best found",
  ]);
  if (after.unsupplied > 0) return { ...base, words: `${power(after.unsupplied)} stays dark`, details };
  const words = before.unsupplied > 0 ? `${power(before.unsupplied)} restored` : "No supply is lost";
  return { ...base, isSupplied: true, words, details };
}
