import Big from "big.js";

/** Multiplies as decimals do: 110% of 0.1 is 0.11. The solver is exact, so float noise could break a tie. */
export function percentScaler(percent: number): (value: number) => number {
  const factor = new Big(percent).times("0.01");
  const known = new Map<number, number>();
  return (value) => {
    const scaled = known.get(value) ?? factor.times(value).toNumber();
    known.set(value, scaled);
    return scaled;
  };
}

/** Reads a typed amount. A comma is refused, since 1,234 could be read two ways. */
export function parseAmount(text: string): number | undefined {
  const trimmed = text.trim();
  if (!/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(trimmed)) return undefined;
  return Number.isFinite(Number(trimmed)) ? Number(trimmed) : undefined;
}
