import { type CellEdit, textEdits } from "../bus-branch/write.ts";
import { type Changes, type Edit, unwritable } from "../grid/draft.ts";
import type { Row } from "../tables/rows.ts";
import type { ComponentTable } from "./tables.ts";

/** Sets `active`, and adds that column where every row had its default. A switch has the id of its branch. */
export function editPypsa(tables: ComponentTable[], rows: Map<string, Row>, { open, lost }: Changes): Edit[] {
  const active = new Map([...open].map(([id, isOpen]) => [rows.get(id), !isOpen]));
  for (const id of lost) {
    if (!rows.has(id)) {
      throw unwritable(
        tables[0].file,
        `PyPSA would put another generator in the place of ${id}. Use writePlanCsv (--csv).`,
      );
    }
    active.set(rows.get(id), false);
  }
  return tables.flatMap((table) => {
    const changed = table.rows.filter((row) => active.has(row));
    if (changed.length === 0) return [];
    const position = table.column("active")?.position ?? table.header.cells.length;
    const cellOf = (row: Row): CellEdit => ({ row, position, text: active.get(row) === false ? "False" : "True" });
    if (table.has("active")) return textEdits(table, changed.map(cellOf));
    return textEdits(table, [{ row: table.header, position, text: "active" }, ...table.rows.map(cellOf)]);
  });
}
