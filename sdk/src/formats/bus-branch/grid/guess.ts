// Settles the units that neither the tables nor the options state.
import type { Warnings } from "../../messages.ts";
import { needsOption, optionName } from "../../messages.ts";
import type { TableOptions } from "../../types.ts";
import type { GridTable } from "../scan/table.ts";
import type { Role } from "../scan/titles.ts";
import { estimate } from "./estimate.ts";
import type { Outline } from "./outline.ts";
import { IMPEDANCES, POWERS, type Scale, statedUnit } from "./scale.ts";

/** What a real feeder may be like. A wrong unit of power is out by a factor of 1000, and so falls outside. */
const PLAUSIBLE = {
  leastDrop: 2e-4,
  mostDrop: 0.4,
  /** Values in per unit pass for small Ω, and then give a small drop. */
  smallOhms: 0.1,
  leastDropOfSmallOhms: 0.01,
  mostKaOfSource: 5,
  /** With more loops to a bus than this, a drop along a tree says little. */
  mostLoops: 0.2,
};

const CHOICES = { impedanceUnit: '"ohm", "ohm-per-km" or "pu"', powerUnit: '"W", "kW", "MW" or "pu"' };

/** A column whose unit is not known, and the option that would give it. */
interface Gap {
  option: keyof typeof CHOICES;
  table: GridTable;
  role: Role;
}

/**
 * A program's titles imply its units. Otherwise a reading is taken, with a warning, only if no other gives a plausible
 * grid. `usual` has the options that were set, and the program's units for the rest.
 */
export function chooseScale(outline: Outline, options: TableOptions, usual: Scale, warnings: Warnings): Scale {
  const { tables, program, loops, buses } = outline;
  const gaps = [
    usual.impedanceUnit &&
      findGap(
        tables.filter((table) => table.has("from")),
        "impedanceUnit",
        IMPEDANCES,
      ),
    findGap(tables, "powerUnit", POWERS),
  ].filter((gap): gap is Gap => gap !== undefined && !options[gap.option]);
  if (gaps.length === 0 || program === "pypsa") return usual;
  const isMeshed = loops > PLAUSIBLE.mostLoops * buses.all.length;
  // MATPOWER's own distribution cases list kW and Ω under its titles, and so do tables that are copied from them.
  if (program === "matpower" && (!usual.impedanceUnit || isMeshed || estimate(outline, usual).drop < 1)) return usual;
  const [first] = gaps;
  if (!usual.impedanceUnit) {
    if (tables.some((table) => table.has("amperes") || table.column("mva")?.unit)) throw ask(first, "");
    return announce(gaps, outline, usual, warnings);
  }
  if (first.option === "impedanceUnit" && first.table.has("length")) throw ask(first, ", and may be per length");

  const meansPerUnit = options.baseMva !== undefined && options.nominalVoltage === undefined && !program;
  const fitting = likeliest(outline, usual, gaps, meansPerUnit);
  if (fitting.length === 0) throw ask(first, ", and no usual one gives a plausible grid");
  const unsettled = gaps.find(({ option }) => fitting.some((scale) => scale[option] !== fitting[0][option]));
  if (unsettled) throw ask(unsettled, ", and several would fit");
  return announce(gaps, outline, fitting[0], warnings);
}

function findGap(tables: GridTable[], option: Gap["option"], roles: Role[]): Gap | undefined {
  const gaps = tables.flatMap((table) => roles.map((role) => ({ option, table, role })));
  return gaps.find(({ table, role }) => table.has(role) && !statedUnit(table, role));
}

function ask({ option, table, role }: Gap, why: string): Error {
  const message = `The column ${table.title(role)} has no unit${why}. Put it in the title, or set ${optionName(option)} to ${CHOICES[option]}.`;
  return needsOption(option, table.file, message);
}

function announce(gaps: Gap[], outline: Outline, scale: Scale, warnings: Warnings): Scale {
  for (const { option, table, role } of gaps) {
    const demand = option === "powerUnit" ? Number(estimate(outline, scale).demand.toPrecision(6)) : undefined;
    const reading = `${scale[option]}${demand === undefined ? "" : `, which makes ${demand} MW of load`}`;
    const cure = `If that is wrong, set ${optionName(option)}.`;
    table.warn(warnings, `The column ${table.title(role)} has no unit, and is read as ${reading}. ${cure}`);
  }
  return scale;
}

/** The readings that give a plausible grid. Few people write watts, and who gives only a base means per unit. */
function likeliest(outline: Outline, usual: Scale, gaps: Gap[], meansPerUnit: boolean): Scale[] {
  const isOpen = (wanted: Gap["option"]): boolean => gaps.some(({ option }) => option === wanted);
  const impedanceUnits = isOpen("impedanceUnit") ? possibleImpedanceUnits(outline, usual) : [usual.impedanceUnit];
  const isStatedRelative = outline.tables.some((table) => statedUnit(table, "r")?.quantity === "relative");
  const scales = impedanceUnits.flatMap((impedanceUnit) => {
    const mayBeRelative = (impedanceUnit === "pu" || isStatedRelative) && usual.baseMva !== 1 && !usual.program;
    const powerUnits: Scale["powerUnit"][] = mayBeRelative ? ["kW", "MW", "W", "pu"] : ["kW", "MW", "W"];
    return (isOpen("powerUnit") ? powerUnits : [usual.powerUnit]).map((powerUnit) => ({
      ...usual,
      impedanceUnit,
      powerUnit,
    }));
  });
  const fitting = scales.filter((scale) => {
    const { drop, sourceKa, medianOhms } = estimate(outline, scale);
    const isSuspect = isOpen("impedanceUnit") && scale.impedanceUnit === "ohm" && medianOhms < PLAUSIBLE.smallOhms;
    const least = isSuspect ? PLAUSIBLE.leastDropOfSmallOhms : PLAUSIBLE.leastDrop;
    return drop >= least && drop <= PLAUSIBLE.mostDrop && sourceKa <= PLAUSIBLE.mostKaOfSource;
  });
  const usualPowers = prefer(fitting, ({ powerUnit }) => powerUnit !== "W");
  return prefer(usualPowers, ({ impedanceUnit }) => meansPerUnit && impedanceUnit === "pu");
}

function possibleImpedanceUnits({ buses }: Outline, { baseMva }: Scale): Scale["impedanceUnit"][] {
  if (baseMva === undefined) return ["ohm"];
  return buses.all[0].kv === undefined ? ["pu"] : ["pu", "ohm"];
}

function prefer(scales: Scale[], isLikely: (scale: Scale) => boolean): Scale[] {
  return scales.some(isLikely) ? scales.filter(isLikely) : scales;
}
