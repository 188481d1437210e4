import type { Progress } from "gridbalance";
import { percent, percentBound } from "gridbalance/report";

/** For sentences: no trailing zeros. */
export function shortPercent(fraction: number, decimals = 2): string {
  return percent(fraction, decimals).replace(/\.?0+%$/, "%");
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** The value and the bound, with enough decimals to tell them apart. */
export function describeGap({ value, bound }: Progress): Record<"value" | "bound" | "gap", string> {
  const gap = 100 * Math.abs(value - bound);
  const decimals = gap === 0 ? 2 : Math.min(Math.max(Math.ceil(-Math.log10(gap)), 2), 8);
  return {
    value: shortPercent(value, decimals),
    bound: percentBound({ value, bound }, decimals),
    gap: String(Number(gap.toPrecision(2))),
  };
}

/** For a heading over loadings. */
export function limitNote(utilization: number): string {
  return utilization < 1 ? ` (the limit is ${shortPercent(utilization)})` : "";
}
