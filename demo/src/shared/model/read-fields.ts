import type { ReadOptions } from "gridbalance/formats";
import type { Terms } from "gridbalance/report";

interface Field {
  label: string;
  /** A positive amount in this unit, free text, or the words for each of its values. */
  takes: { unit: string } | "text" | { choices: Record<string, string> };
  isForTables?: boolean;
}

/** The readers' options that the page can ask for. */
export const READ_FIELDS = {
  nominalVoltage: { label: "Nominal voltage", takes: { unit: "kV" }, isForTables: true },
  baseMva: { label: "Base power", takes: { unit: "MVA" }, isForTables: true },
  impedanceUnit: {
    label: "Unit of R and X",
    takes: { choices: { ohm: "Ω", "ohm-per-km": "Ω per km", pu: "Per unit" } },
    isForTables: true,
  },
  powerUnit: {
    label: "Unit of P and Q",
    takes: { choices: { W: "W", kW: "kW", MW: "MW", pu: "Per unit" } },
    isForTables: true,
  },
  sourceBus: { label: "Source bus", takes: "text", isForTables: true },
  sheets: { label: "Sheets", takes: "text", isForTables: true },
  columns: { label: "Columns", takes: "text", isForTables: true },
  generators: {
    label: "Static generators",
    takes: { choices: { net: "Lower demand", sources: "Are sources", ignore: "Are ignored" } },
  },
  sourceCapacity: { label: "Source capacity", takes: { unit: "MW" } },
} satisfies { [Option in keyof ReadOptions]?: Field } as Record<ReadField, Field>;

export type ReadField = Exclude<keyof ReadOptions, "format" | "encoding" | "decimal">;

export function isReadField(name: unknown): name is ReadField {
  return typeof name === "string" && Object.hasOwn(READ_FIELDS, name);
}

/** A reader's options by the labels of their fields. */
export const readerTerms: Terms = {
  option: (name) => (isReadField(name) ? `"${READ_FIELDS[name].label}"` : undefined),
};
