import type { Column } from "./page.ts";
import type { Style } from "./screen.ts";

export const NAME: Column = { least: 12 };
export const LABEL: Column = { least: 10, spare: 3 };
export const BAR: Column = { least: 8, spare: 1 };
export const FIGURE: Column = { right: true };
export const DETAIL: Column = { spare: 2 };

export const MOST_SWITCHES = 100;

/** A label without what repeats its id: "gen 2 at bus 7" gives "at bus 7". */
export function labelBeside(id: string, label: unknown): string {
  const text = String(label ?? "");
  const repeats = `${text} `.toLowerCase().startsWith(`${id} `.toLowerCase());
  return repeats ? text.slice(id.length + 1) : text;
}

export function toneOf(load: number): Style {
  return load > 1 ? "red" : load >= 0.9 ? "yellow" : "green";
}
