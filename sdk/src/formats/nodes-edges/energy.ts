import type { Network } from "../../core/network/types.ts";
import type { Energy } from "../../report/network/energy.ts";
import { tidy } from "../decimal.ts";
import { type CsvCell, writeCsv } from "../tables/write.ts";

const HEADER = ["kind", "id", "label", "from", "output", "demand", "given", "received", "local_share"];

/**
 * Writes the sums of a series as one table: a row for each backup, member and traced supply, after one for the whole
 * community, which has received what the backups put out.
 */
export function writeEnergyCsv(network: Network, energy: Energy): string {
  const { demand, fromBackups, localShare, members, supplies = [] } = energy;
  const labels = new Map(network.nodes.map(({ id, label }) => [id, label]));
  // With no backup named, the grid would count as local.
  const split = members.some(({ isBackup }) => isBackup) && { received: fromBackups, local_share: localShare };
  const rows: Record<string, CsvCell>[] = [
    { kind: "total", output: localShare * demand, demand, ...split },
    ...members.map((member) => ({ kind: member.isBackup ? "backup" : "member", ...member })),
    ...supplies.map(({ source, sink, amount }) => ({ kind: "supply", id: sink, from: source, received: amount })),
  ];
  const cellOf = (row: Record<string, CsvCell>, column: string): CsvCell => {
    const cell = column === "label" ? labels.get(row.id as string) : row[column];
    return typeof cell === "number" ? tidy(cell) : cell;
  };
  return writeCsv([HEADER, ...rows.map((row) => HEADER.map((column) => cellOf(row, column)))]);
}
