import type { Answer, Objective } from "../../core/types.ts";

/** A load with so many decimals, or more where rounding would show it as 0% or 100% when it is not. */
export function percent(fraction: number, decimals = 1): string {
  const text = (100 * fraction).toFixed(decimals);
  const misleads = (Number(text) === 100 && fraction !== 1) || (Number(text) === 0 && fraction !== 0);
  return misleads && decimals < 6 ? percent(fraction, decimals + 1) : `${text}%`;
}

/** For sentences: no trailing zeros. */
export function shortPercent(fraction: number, decimals = 2): string {
  return percent(fraction, decimals).replace(/\.?0+%$/, "%");
}

/** A power, to six digits. */
export function amount(value: number): string {
  return String(Math.abs(value) >= 1e6 ? Math.round(value) : Number(value.toPrecision(6)));
}

export const OBJECTIVE_NAMES: Record<Objective, string> = {
  feasible: "highest load",
  "min-max-load": "highest load",
  "max-min-load": "lowest load",
  "min-load-reserve": "load reserve",
};

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** The value and the bound, with enough decimals to tell them apart. The bound is rounded outward, and so stays true. */
export function describeGap({ value, bound }: Pick<Answer, "value" | "bound">): {
  value: string;
  bound: string;
  gap: string;
} {
  const gap = 100 * Math.abs(value - bound);
  const decimals = gap === 0 ? 2 : Math.min(Math.max(Math.ceil(-Math.log10(gap)), 2), 8);
  const scale = 10 ** (decimals + 2);
  const outward = (bound > value ? Math.ceil : Math.floor)(Number((bound * scale).toPrecision(15))) / scale;
  return {
    value: shortPercent(value, decimals),
    bound: shortPercent(outward, decimals),
    gap: String(Number(gap.toPrecision(2))),
  };
}
