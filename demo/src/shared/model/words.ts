const amounts = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const wholes = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

export function amount(value: number, unit = ""): string {
  const digits = (value >= 1000 ? wholes : amounts).format(value);
  return unit ? `${digits} ${unit}` : digits;
}

/** Never shows an overload as 100%. */
export function percent(ratio: number, decimals = 1): string {
  if (!Number.isFinite(ratio)) return "over 100%";
  const rounded = Number((ratio * 100).toFixed(decimals));
  return ratio > 1 && rounded === 100 ? "over 100%" : `${rounded}%`;
}

export function nameOf({ id, label }: { id: string; label?: string }): string {
  return label || id;
}

export function verbOf(action: "open" | "close"): string {
  return action === "open" ? "Open" : "Close";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Lists those of the parts that are there. */
export function dotted(parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

export const UTILIZATION_LABEL = "Use ratings up to";

export interface FigureWords {
  figure: string;
  format: (value: number) => string;
  /** Rounds outward, so that the words stay true. */
  formatBound: (search: { value: number; bound: number }) => string;
}
