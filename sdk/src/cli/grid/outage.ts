import type { DarkPart, GridViolation, Plan, PlanResult, PowerFlow } from "gridbalance";
import type { CsvCell } from "gridbalance/formats";
import { brokenLimits, planSeverity, type Severity, shedBy } from "gridbalance/report";
import { errorRecord } from "../batch/report.ts";
import { withFlags } from "../flags.ts";
import { safeJson } from "../terminal/text.ts";
import { describeFailure } from "./plan-report.ts";

/** What is kept of an outage's plan: enough for a row, whatever the size of the grid. */
export type Outage = { name: string; severity: Severity } & (
  | Restored
  | { status: "infeasible" | "unknown"; lostDemand: number; message: string }
  | { status: "error"; error: Error }
);

export interface Restored extends Pick<Plan, "actions">, Pick<PowerFlow, "maxLoading" | "minVoltage"> {
  status: "optimal" | "within-epsilon" | "stopped";
  /** The demand without supply, before and after the plan, and the part of the latter that the plan sheds. */
  lostDemand: number;
  darkDemand: number;
  shedDemand: number;
  /** No plan leaves less dark. */
  proved: boolean;
  /** The largest dark part. */
  dark: Omit<DarkPart, "buses"> | undefined;
  /** The limits that are broken after the plan: their number, and the worst. */
  broken: number;
  worst: GridViolation | undefined;
}

export function isRestored(outage: Outage): outage is Outage & Restored {
  return "actions" in outage;
}

export function outageOf(result: PlanResult): Outage {
  const row = { name: result.name, severity: planSeverity(result) };
  if ("error" in result) return { ...row, status: "error", error: result.error };
  const { status, actions, before, after, restoration } = result.plan;
  const lostDemand = before.unsupplied;
  if (status === "infeasible" || status === "unknown") {
    return { ...row, status, lostDemand, message: describeFailure(result.plan).join(" ") };
  }
  const broken = brokenLimits(after);
  const [largest] = restoration?.dark.toSorted((a, b) => b.demand - a.demand) ?? [];
  return {
    ...row,
    status,
    actions,
    lostDemand,
    darkDemand: after.unsupplied,
    shedDemand: shedBy(result.plan),
    proved: restoration?.proved ?? true,
    dark: largest?.demand > 0 ? withoutBuses(largest) : undefined,
    maxLoading: after.maxLoading,
    minVoltage: after.minVoltage,
    broken: broken.length,
    worst: broken[0],
  };
}

function withoutBuses({ buses: _, ...rest }: DarkPart): Omit<DarkPart, "buses"> {
  return rest;
}

export const CSV_HEADER: readonly string[] = [
  ...["name", "status", "demand_lost", "demand_dark", "demand_shed", "proved", "actions", "max_loading", "min_voltage"],
  ...["limits_broken", "steps", "cause", "message"],
];

export function csvRow(outage: Outage): CsvCell[] {
  const cells: Record<string, CsvCell> = { name: outage.name, status: outage.status, ...detailsOf(outage) };
  return CSV_HEADER.map((column) => (Number.isNaN(cells[column]) ? undefined : cells[column]));
}

function detailsOf(outage: Outage): Record<string, CsvCell> {
  if (outage.status === "error") return { message: outage.error.message };
  if (!isRestored(outage)) return { demand_lost: outage.lostDemand, message: outage.message };
  const { actions, dark, worst } = outage;
  return {
    demand_lost: outage.lostDemand,
    demand_dark: outage.darkDemand,
    demand_shed: outage.shedDemand,
    proved: outage.proved,
    actions: actions.length,
    max_loading: outage.maxLoading,
    min_voltage: outage.minVoltage,
    limits_broken: outage.broken,
    steps: actions.map(({ id, action, switches }) => `${action} ${id} (${switches.join(", ")})`).join(" | "),
    cause: dark?.cause,
    message: withFlags([dark?.message, worst?.message].filter(Boolean).join(" ")),
  };
}

/** The SDK's result. Its long lists grow with the grid, for each of its branches, so they come only on request. */
export function jsonRecord(result: PlanResult, whole: boolean): string {
  if ("error" in result) return errorRecord(result);
  if (whole) return safeJson(result);
  const { before, after, restoration } = result.plan;
  const brief = {
    before: totalsOf(before),
    after: totalsOf(after),
    restoration: restoration && { ...restoration, dark: restoration.dark.map(withoutBuses) },
  };
  return safeJson({ ...result, plan: { ...result.plan, ...brief } });
}

function totalsOf(flow: PowerFlow): object {
  const { buses: _buses, branches: _branches, sources: _sources, violations: _violations, ...totals } = flow;
  return { ...totals, limitsBroken: brokenLimits(flow).length };
}
