// The titles that people give their columns. Patterns match the output of `spell`.
import { type Quantity, spell, type Unit, unitNamed } from "../../tables/units.ts";

const NUMBER = "(id|no|nr|num|number|index|idx)";
const END = `(end)?(bus|node)?(${NUMBER}|name|i|j|i1)?`;
const BRANCH = "(line|branch|br|edge|section|segment|cable|tie|tieline|trafo|transformer)";
const LOAD = "(load|loads|demand|consumption)";
const SIZE = "(nominal|peak|total|net|max|maximum|base|connected|rated|receiving(end)?(bus|node)?|bus|node)?";
const GENERATION = "(g|gi|gen|generation|generated|generator|dg|output)";
const AT_END = "(at|of)?(receiving(end)?|to)?(bus|node)?";

/** "P", "Pd", "P load", "Load P", "Active power demand", "Nominal load at receiving bus P" and the like. */
function loadTitle(symbol: string, words: string): string {
  const part = `(${symbol}|${words}(power)?)`;
  return `${SIZE}(${LOAD}${AT_END})?${part}(${LOAD}|[dl]i?|i|0|set|spec|base|nominal|peak|total|${symbol})?${AT_END}|${symbol}[dl]${part}`;
}

function generationTitle(symbol: string, words: string): string {
  const part = `(${symbol}|${words}(power)?)`;
  return `${part}${GENERATION}|(gen|generation|generator|generated|dg)(${part}|${symbol}g)`;
}

const STATES = {
  status: `(${BRANCH}|switch|sw|gen|load|breaker|initial|normal|default|base)?(switch)?(status|state|stat|position)|(on(per)?off|no(per)?nc|nc(per)?no|open(per)?closed?)`,
  closed: "(is|normally|initially)?closed|nc",
  open: "(is|normally|initially)?open|nop",
  inService: "(is)?(inservice|active|enabled|online)",
  outOfService: "outofservice",
};
const LOADS = {
  p: `${loadTitle("p", "(active|real)")}|${SIZE}(${LOAD}|power|powerdemand)${AT_END}`,
  q: loadTitle("q", "reactive"),
  s: loadTitle("s", "apparent"),
  powerFactor: "(load)?(pf|powerfactor|cos(phi|φ))",
};
const KV =
  "(base|nominal|nom|rated)(kv|v|volt|voltage)|(kv|v|u)(base|n|nom|nominal|rated|ll|level)|voltage(level|base)|kv";

const BRANCH_TITLES = {
  from: `(from|fr|frm|f|se?nd|sen|sending|start|source|src|origin|parent|upstream|begin|hv)${END}|(bus|node)(from|send|sending|start)|s(bus|node)|fb`,
  to: `(to|t|rec|re?cv|stop|sink|receive|receiving|recieving|end|ending|target|dst|dest|destination|child|downstream|lv)${END}|(bus|node)(to|rec|receiving|end)|r(bus|node)|tb`,
  r: `(${BRANCH}|series|total)?(r|res|resistance|resistancer|rresistance)(1|ij|line|total)?`,
  x: `(${BRANCH}|series|total)?(j?x|react|reactance|reactancex|xreactance)(1|ij|l|line|total)?`,
  halfB: "(half|1per2)(line)?(b|charging|susceptance|chargingadmittance|chargingsusceptance)|[by]c?(per2|half|by2)",
  b: `(${BRANCH}|shunt|total)?(b|bc|bsh|susceptance|susceptanceb|charging|chargingb)(1|total)?`,
  length: `${BRANCH}?(length|len|distance|l)`,
  amperes:
    "(max|maximum|rated|nominal)(i|current)|(i|current)(max|maximum|lim|limit|rating|rated|nom|n|capacity)|ampacity|normamps",
  mva: "ratea|snom|sn|[sp]max|max[sp]|maxpower|srated|ratedpower|(mva|flow|power)(limit|rating|max)|maxmva",
  rating: `(${BRANCH}|thermal|max|maximum|normal|rated)?(line)?(rating|rate|capacity|cap|limit|lim)|max|maximum`,
  tap: "tap|ratio|(tap|turns|transformer|tr)(ratio|tap|setting)",
  shift: "shift|phaseshift|angle",
  parallel: "parallel",
  ...STATES,
  tie: "(is)?tie(line|switch|branch)?(flag)?",
  type: `(${BRANCH}|switch|sw|element|device)?(type|kind|category)`,
  switchable: "(is)?switchable|(has|is)switch",
  switch: `switch(${NUMBER}|name)?|sw${NUMBER}?`,
  name: `${BRANCH}?(name|label)`,
  id: `${BRANCH}${NUMBER}?|${NUMBER}|uid`,
  kv: `${KV}|voltage`,
  bus: `(load)?(bus|node)${NUMBER}?`,
  ...LOADS,
};

const BUS_TITLES = {
  bus: `(gen|load|at)?(bus|node|busbar)(s|es|i|${NUMBER})?|numberofbus`,
  id: `(load|gen|generator|dg)?${NUMBER}|identifier`,
  name: "(bus|node|load|gen|generator)?(name|label)",
  type: "(bus|node)?(type|kind|code|role)|typeofbus|control|tb",
  slack: "(is)?(slack|swing|root|ref|reference)(bus)?|is(source|substation)(bus)?",
  ...LOADS,
  pg: `${generationTitle("p", "(active|real)")}|gen|generation|dg|output`,
  qg: generationTitle("q", "reactive"),
  maxMw: "pg?max|maxp|maxpower|pnom|(source|installed|rated)?capacity|rating|size",
  gs: "gs|gsh",
  bs: "bs|bsh|(shunt)?capacitor|shunt|qc|qcap|qsh|qshunt|injected",
  kv: KV,
  minVoltage: "vm?min|vmagpumin|min(imum)?(v|vm|voltage)",
  maxVoltage: "vm?max|vmagpumax|max(imum)?(v|vm|voltage)",
  setpoint: "v[mg]?|vmag|vsp|vset|vmagpuset|vspec|volt|voltage(mag|magnitude|setpoint)?",
  angle: "va|vang|theta|delta|(voltage|phase)?angle",
  scaling: "scaling",
  status: STATES.status,
  inService: STATES.inService,
  x: "x|xcoord|xcoordinate|lon|lng|long|longitude|easting",
  y: "y|ycoord|ycoordinate|lat|latitude|northing",
};

const SWITCH_TITLES = {
  branch: `${BRANCH}(${NUMBER}|name)?`,
  switch: `(switch|sw)(${NUMBER}|name)?|name|${NUMBER}`,
  ...STATES,
  tie: BRANCH_TITLES.tie,
  type: BRANCH_TITLES.type,
};

export type Role = keyof typeof BRANCH_TITLES | keyof typeof BUS_TITLES | keyof typeof SWITCH_TITLES | "ignore";
export type Shape = "branches" | "buses" | "switches";

/** Columns that change no result, most of them MATPOWER's and PyPSA's. */
const IGNORED = `ignore|unnamed\\d*|s[lr]?no|spern|(remark|note|comment|description)s?|(bus)?area|zone|rate[bc]|ang(min|max)|[pq][ft]|(mu|lam)(p|q|s[ft]|ang(min|max)|[vpq](min|max))|mbase|qg?(min|max)|pg?min|[pq]c[12](min|max)?|ramp(agc|10|30|q)|apf|carrier|subnetwork|(capital|marginal)cost|[sp]nom(opt|extendable)`;

const compile = (titles: Record<string, string>): [Role, RegExp][] =>
  Object.entries({ ...titles, ignore: IGNORED }).map(([role, pattern]) => [role as Role, RegExp(`^(${pattern})$`)]);

const PATTERNS = { branches: compile(BRANCH_TITLES), buses: compile(BUS_TITLES), switches: compile(SWITCH_TITLES) };

/** The units that fit each column of numbers. */
const QUANTITIES: Partial<Record<Role, Quantity[]>> = {};
for (const [roles, quantities] of [
  ["p q s pg qg maxMw gs bs mva", "power relative"],
  ["r x", "impedance relative"],
  ["b halfB", "admittance relative"],
  ["rating", "power current relative"],
  ["amperes", "current relative"],
  ["length", "length"],
  ["kv", "voltage"],
  ["setpoint minVoltage maxVoltage", "voltage relative"],
  ["angle shift", "angle"],
  ["tap powerFactor scaling", "relative"],
  ["parallel", ""],
]) {
  for (const role of roles.split(" ")) QUANTITIES[role as Role] = quantities.split(" ") as Quantity[];
}

export function holdsNumbers(role: Role, shape: Shape): boolean {
  return role in QUANTITIES && !(role === "x" && shape === "buses");
}

export interface Meaning {
  role: Role;
  /** The title without its unit, from `spell`. */
  word: string;
  unit: Unit | undefined;
  /** Its brackets seem to hold a unit, but not one that is known or that fits. */
  hasOddUnit: boolean;
}

const LONGEST_TITLE = 100;
const BRACKETS = /[([{]([^()[\]{}]*)[)\]}]/g;

export function withoutBrackets(title: string): string {
  return title.replace(BRACKETS, " ");
}

export function meaningOf(title: string, shape: Shape): Meaning | undefined {
  if (title.length > LONGEST_TITLE) return undefined;
  const inside = [...title.matchAll(BRACKETS)].map(([, text]) => spell(text));
  const word = spell(withoutBrackets(title)) || (inside[0] ?? "");
  const found = findRole(word, shape);
  if (!found) return undefined;
  if (!holdsNumbers(found.role, shape)) return { ...found, hasOddUnit: false };
  const isHalf = found.role === "b" && inside.some((text) => findRole(text, shape)?.role === "halfB");
  const notes = inside.filter((text) => unitNamed(text) || !findRole(text, shape));
  const units = [found.unit, ...notes.map(unitNamed)].filter((unit) => unit !== undefined);
  const [unit] = units;
  const hasOddUnit =
    units.some((other) => !fits(found.role, other) || other.factor !== unit.factor) ||
    notes.some((text) => !unitNamed(text) && /\d\d|per(?!iod)|phase|wh$/.test(text));
  return { role: isHalf ? "halfB" : refine(found.role, unit), word: found.word, unit, hasOddUnit };
}

function fits(role: Role, unit: Unit): boolean {
  return QUANTITIES[role]?.includes(unit.quantity) ?? false;
}

/** A unit may end the word, as in "p_kw", or be all of it. */
function findRole(word: string, shape: Shape): Omit<Meaning, "hasOddUnit"> | undefined {
  const roleOf = (stem: string): Role | undefined => PATTERNS[shape].find(([, pattern]) => pattern.test(stem))?.[0];
  const whole = roleOf(word);
  if (whole) return { role: whole, word, unit: unitInWord(whole, word) };
  for (let cut = word.length - 1; cut > 0; cut--) {
    const unit = unitNamed(word.slice(cut));
    const role = unit && roleOf(word.slice(0, cut));
    if (unit && role && (role === "ignore" || fits(role, unit))) return { role, word: word.slice(0, cut), unit };
  }
  const unit = word.length > 1 ? unitNamed(word) : undefined;
  if (unit?.quantity === "current" && shape === "branches") return { role: "amperes", word, unit };
  if (unit?.quantity !== "power" || shape === "switches") return undefined;
  return { role: shape === "branches" && word === "mva" ? "mva" : "p", word: "p", unit };
}

function unitInWord(role: Role, word: string): Unit | undefined {
  if (role === "kv" && word.includes("kv")) return unitNamed("kv");
  return role === "mva" && word.includes("mva") ? unitNamed("mva") : undefined;
}

/** The unit may say more than the word, as in "Load (kvar)". */
function refine(role: Role, unit: Unit | undefined): Role {
  if (role === "p" && unit?.part) return unit.part === "reactive" ? "q" : "s";
  if (role === "pg" && unit?.part === "reactive") return "qg";
  if (role === "setpoint" && unit?.quantity === "voltage") return "kv";
  if (role === "rating" && unit?.quantity === "current") return "amperes";
  return role === "rating" && unit?.quantity === "power" ? "mva" : role;
}
