/** A unit of power among other words, as in "kWp", "in MVA" or "kilowatts, peak". */
const POWER = /(?<!\p{L})(|k|kilo|m|mega|g|giga)(?:w|watts?|va)(?:p|e|el|peak)?(?!\p{L})/iu;
const EXPONENTS: Record<string, number> = { "": -6, k: -3, m: 0, g: 3 };
const NOT_POWER = /^(in )?k?A$|(?<!\p{L})(amps?|amperes?|[kmg]?(wh|var))(?!\p{L})|%/iu;

/** The power of ten that turns a unit into MW; undefined if the text names no unit of power. */
export function exponentOf(unit: string): number | undefined {
  const prefix = POWER.exec(unit)?.[1];
  return prefix === undefined ? undefined : EXPONENTS[prefix.slice(0, 1).toLowerCase()];
}

/** Whether it is a unit of current, energy or reactive power, or a percentage. */
export function isOtherUnit(unit: string): boolean {
  return exponentOf(unit) === undefined && NOT_POWER.test(unit);
}
