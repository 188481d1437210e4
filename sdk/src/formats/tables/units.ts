export type Quantity = "power" | "current" | "voltage" | "impedance" | "admittance" | "length" | "relative" | "angle";

export interface Unit {
  quantity: Quantity;
  /** Turns a value into MW, kA, kV, Ω, µS, km, per unit or degrees. */
  factor: number;
  /** Set for an impedance or admittance per length: that length in km. */
  per?: number;
  part?: "reactive" | "apparent";
}

const KILOMETRES: Record<string, number> = { km: 1, m: 1e-3, mi: 1.609344, ft: 3.048e-4, kft: 0.3048 };
const LONG_LENGTHS = { mile: "mi", miles: "mi", feet: "ft", meters: "m", metres: "m", "1000ft": "kft", "1000m": "km" };
for (const [long, short] of Object.entries(LONG_LENGTHS)) KILOMETRES[long] = KILOMETRES[short];

const UNITS = new Map<string, Unit>();

function define(quantity: Quantity, factors: Record<string, number>, part?: Unit["part"]): void {
  for (const [name, factor] of Object.entries(factors)) {
    UNITS.set(name, { quantity, factor, ...(part && { part }) });
    if (quantity !== "impedance" && quantity !== "admittance") continue;
    for (const [length, per] of Object.entries(KILOMETRES)) {
      for (const joint of ["per", ""]) UNITS.set(name + joint + length, { quantity, factor, per });
    }
  }
}

define("admittance", { s: 1e6, siemens: 1e6, mho: 1e6, ms: 1e3, us: 1 });
define("impedance", { ohm: 1, ohms: 1, mohm: 1e-3, mohms: 1e-3, milliohm: 1e-3 });
define("power", { w: 1e-6, watt: 1e-6, watts: 1e-6, kw: 1e-3, mw: 1 });
define("power", { var: 1e-6, kvar: 1e-3, kvars: 1e-3, mvar: 1, mvars: 1 }, "reactive");
define("power", { va: 1e-6, kva: 1e-3, mva: 1 }, "apparent");
define("current", { a: 1e-3, amp: 1e-3, amps: 1e-3, ampere: 1e-3, amperes: 1e-3, ka: 1 });
define("voltage", { v: 1e-3, volt: 1e-3, volts: 1e-3, kv: 1 });
define("length", KILOMETRES);
define("relative", { pu: 1, perunit: 1, percent: 0.01, pct: 0.01 });
define("angle", { deg: 1, degree: 1, degrees: 1, rad: 180 / Math.PI });

/** Letters and digits in lower case, with the signs of units spelt out. A code page without Ω saves it as "?". */
export function spell(text: string): string {
  return text
    .replace(/Î©|â„¦|^\s*\?/g, "ohm")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[ωμ%°/]/g, (sign) => ({ ω: "ohm", μ: "u", "%": "percent", "°": "deg" })[sign] ?? "per")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The unit of a word from `spell`, such as "kw" or "inohmperkm". */
export function unitNamed(word: string): Unit | undefined {
  return UNITS.get(word) ?? UNITS.get(word.replace(/^in/, ""));
}

/** A unit of power among other words, as in "kWp", "in MVA" or "kilowatts, peak". */
const POWER = /(?<!\p{L})(|k|kilo|m|mega|g|giga)(?:w|watts?|va)(?:p|e|el|peak)?(?!\p{L})/iu;
const EXPONENTS: Record<string, number> = { "": -6, k: -3, m: 0, g: 3 };
const NOT_POWER = /^(in )?k?A$|(?<!\p{L})(amps?|amperes?|[kmg]?(wh|var))(?!\p{L})|%/iu;

/** The power of ten that turns a unit into MW; undefined if the text names no unit of power. */
export function exponentOf(unit: string): number | undefined {
  const prefix = POWER.exec(unit)?.[1];
  return prefix === undefined ? undefined : EXPONENTS[prefix.slice(0, 1).toLowerCase()];
}

/** Whether it names a unit of power, or one of current, energy or reactive power, or a percentage. */
export function namesUnit(text: string): boolean {
  return exponentOf(text) !== undefined || NOT_POWER.test(text);
}
