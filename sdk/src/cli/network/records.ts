import type { ScenarioResult, SolveOptions } from "gridbalance";
import type { CsvCell } from "gridbalance/formats";
import { errorRecord } from "../batch/report.ts";
import { safeJson } from "../terminal/text.ts";
import { isAnswered, type Outcome } from "./outcome.ts";

const COLUMNS: readonly string[] = [
  ...["name", "status", "value", "bound", "min_load", "max_load", "load_reserve", "busiest_source", "open", "close"],
  ...["cause", "demand", "required_load", "limits", "sinks", "message"],
];

export function csvHeader({ backup, refine }: SolveOptions): string[] {
  return [...COLUMNS, ...(backup ? ["backup_output", "backup_max_load"] : []), ...(refine ? ["refined"] : [])];
}

export function csvRow(outcome: Outcome, header: string[]): CsvCell[] {
  const cells: Record<string, CsvCell> = { name: outcome.name, status: outcome.status, ...detailsOf(outcome) };
  return header.map((column) => cells[column]);
}

function detailsOf(outcome: Outcome): Record<string, CsvCell> {
  if (isAnswered(outcome)) {
    const switched = (wanted: string): string | undefined =>
      outcome.actions?.flatMap(({ id, action }) => (action === wanted ? [id] : [])).join(" | ");
    const { value, bound, minLoad, maxLoad, loadReserve, busiest, backup, refined } = outcome;
    const loads = { min_load: minLoad, max_load: maxLoad, load_reserve: loadReserve, busiest_source: busiest };
    const backups = { backup_output: backup?.output, backup_max_load: backup?.maxLoad };
    return { value, bound, ...loads, ...backups, refined, open: switched("open"), close: switched("close") };
  }
  if (outcome.status !== "infeasible") return outcome.status === "error" ? { message: outcome.error.message } : {};
  const { cause, demand, requiredLoad: required_load, limits, sinks, sinkCount, message } = outcome;
  const rest = sinkCount > sinks.length ? [`and ${sinkCount - sinks.length} more`] : [];
  return { cause, demand, required_load, limits: limits.join(" | "), sinks: [...sinks, ...rest].join(" | "), message };
}

/** The SDK's result. A year of whole solutions takes hundreds of megabytes, so the flows come only on request. */
export function jsonRecord(result: ScenarioResult, whole: boolean): string {
  if ("error" in result) return errorRecord(result);
  if (whole || !("orientation" in result.solution)) return safeJson(result);
  const switches = result.solution.switches.filter(({ open }) => open);
  return safeJson({ ...result, solution: { ...result.solution, orientation: undefined, switches } });
}
