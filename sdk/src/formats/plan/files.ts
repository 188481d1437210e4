import { findGridTables } from "../bus-branch/scan/find.ts";
import { Warnings } from "../messages.ts";
import { isPypsaExport, tableName } from "../pypsa/tables.ts";
import { decodeFiles } from "../text/decode.ts";
import type { NamedFile, ReadOptions } from "../types.ts";
import { type WrittenPlan, writePlan } from "./write.ts";

/** Of the files that `writePlan` gives, those to save: the ones that change, or else the one with the branches. */
export function plannedFiles(files: NamedFile[], plan: WrittenPlan, options: ReadOptions = {}): NamedFile[] {
  const written = writePlan(files, plan, options);
  if (written.length === 1) return written;
  const changed = written.filter(({ data }, i) => !isSame(data, files[i].data));
  if (changed.length > 0) return changed;
  const unheard = new Warnings();
  const decoded = decodeFiles(files, options, unheard);
  if (isPypsaExport(decoded)) return [files.find((file) => tableName(file) === "lines") ?? files[0]];
  const { tables } = findGridTables(decoded, options, unheard);
  return [files.find(({ name }) => tables.some((table) => table.file.name === name && table.has("from"))) ?? files[0]];
}

function isSame(a: NamedFile["data"], b: NamedFile["data"]): boolean {
  return typeof a === "string" ? a === b : a.length === b.length && a.every((byte, i) => byte === b[i]);
}
