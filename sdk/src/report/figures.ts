/** A load with so many decimals, or more where rounding would show it as 0% or 100% when it is not. */
export function percent(fraction: number, decimals = 1): string {
  const text = (100 * fraction).toFixed(decimals);
  const misleads = (Number(text) === 100 && fraction !== 1) || (Number(text) === 0 && fraction !== 0);
  return misleads && decimals < 6 ? percent(fraction, decimals + 1) : `${text}%`;
}

/** A bound with at most so many decimals. It is rounded away from the value, and so stays true. */
export function percentBound({ value, bound }: { value: number; bound: number }, decimals = 2): string {
  const scale = 10 ** (decimals + 2);
  const outward = (bound > value ? Math.ceil : Math.floor)(Number((bound * scale).toPrecision(15))) / scale;
  return percent(outward, decimals).replace(/(?:\.0+|(\.\d*[1-9])0+)%$/, "$1%");
}
