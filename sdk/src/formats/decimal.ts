/** The decimal digits that a float64 always keeps. */
const DIGITS = 15;

/** Drops the binary noise from a product or quotient of decimals: 0.1 * 3 gives 0.3. */
export function tidy(value: number): number {
  return Number.isInteger(value) ? value + 0 : Number(value.toPrecision(DIGITS));
}

/** Adds decimals without noise, also where they nearly cancel: 100.1 and -100 give 0.1. */
export function tidySum(terms: readonly number[]): number {
  let [sum, lost, size] = [0, 0, 0];
  for (const term of terms) {
    const next = sum + term;
    lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
    size += Math.abs(term);
  }
  if (!Number.isFinite(sum)) return sum;
  sum += lost;
  if (Number.isInteger(sum)) return sum;
  const cancelled = Math.floor(Math.log10(size)) - Math.floor(Math.log10(Math.abs(sum)));
  return cancelled >= DIGITS ? 0 : Number(sum.toPrecision(DIGITS - Math.max(cancelled, 0)));
}
