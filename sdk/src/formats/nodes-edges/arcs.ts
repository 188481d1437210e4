import type { Arc } from "../../core/network/types.ts";
import { type TextFile, Warnings } from "../messages.ts";
import { checkWidth } from "../tables/checks.ts";
import { clean, eachRowUnder } from "../tables/rows.ts";
import { asText } from "../tables/write.ts";
import { findTable, readColumns } from "./columns.ts";

/** Reads the arcs of a table with the columns from and to, such as a result; undefined if there is no such table. */
export function readArcs(file: TextFile, ids: Set<string>): Arc[] | undefined {
  const found = findTable(file, "edges");
  if (!found) return undefined;
  const { header, delimiter } = found;
  const columns = readColumns(file, header, "edges", new Warnings());
  const written = new Map([...ids].map((id) => [clean(asText(String(id))).normalize(), id]));
  const flowColumn = header.cells.indexOf("flow");
  const arcs: Arc[] = [];
  eachRowUnder(file, delimiter, header, (row) => {
    checkWidth(file, row, header, delimiter);
    // A traced result also says who supplies whom, which are no arcs.
    if (row.cells[columns.get("type")?.position ?? -1]?.toLowerCase() === "supply") return;
    const [from, to] = (["from", "to"] as const).map((column) => {
      const cell = row.cells[columns.get(column)?.position ?? -1] ?? "";
      return ids.has(cell) ? cell : (written.get(cell.normalize()) ?? cell);
    });
    const flow = row.cells[flowColumn];
    if (from || to) arcs.push({ from, to, ...(flow && { flow: Number(flow) }) });
  });
  return arcs;
}
