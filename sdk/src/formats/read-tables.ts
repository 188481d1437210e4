import { GridbalanceError } from "../core/error.ts";
import type { Network, Node } from "../core/network/types.ts";
import { TABLE_RULES } from "./bus-branch/options.ts";
import { readBusBranch } from "./bus-branch/read.ts";
import { meaningOf, type Role, type Shape } from "./bus-branch/scan/titles.ts";
import type { GridReading } from "./grid/draft.ts";
import { type TextFile, Warnings } from "./messages.ts";
import { findTable, headerKind } from "./nodes-edges/columns.ts";
import { readNodesAndEdges } from "./nodes-edges/read.ts";
import { rowsOf } from "./tables/rows.ts";
import type { ReadOptions } from "./types.ts";

/**
 * Reads tables of a grid's buses and branches, or of a network's nodes and edges. Some are both, with sources and sinks
 * and with impedances. Those are a network, unless a grid is wanted, or an option is set that only a grid takes.
 */
export function readTables(
  files: TextFile[],
  options: ReadOptions,
  wantsGrid: boolean,
  warnings: Warnings,
): GridReading | { network: Network } {
  if (hasGridOptions(options) || (wantsGrid && survey(files).hasImpedances))
    return readBusBranch(files, options, warnings);
  const own = new Warnings();
  try {
    const network = readNodesAndEdges(files, options, own);
    if (!network.nodes.some(mayBeSlackBus) || !mayBeGrid(files)) {
      for (const warning of own.list()) warnings.add(warning);
      return { network };
    }
  } catch (error) {
    if (!(error instanceof GridbalanceError) || error.code === "too-large" || !mayBeGrid(files)) throw error;
  }
  return readBusBranch(files, options, warnings);
}

/** In a table of buses, the figure beside a source is that bus's load, which is mostly 0. */
function mayBeSlackBus(node: Node): boolean {
  return node.type === "source" && (node.capacity === 0 || node.demand !== undefined);
}

function mayBeGrid(files: TextFile[]): boolean {
  const { hasNodes, hasBuses, hasImpedances } = survey(files);
  return !hasNodes || hasBuses || hasImpedances;
}

/** Whether the caller says how to read a grid's tables. */
export function hasGridOptions(options: ReadOptions): boolean {
  return Object.keys(TABLE_RULES).some((option) => option !== "sheets" && option in options);
}

interface Survey {
  /** There is a table with the columns id and type. */
  hasNodes: boolean;
  /** Its types, or its other columns, are those of buses. */
  hasBuses: boolean;
  hasImpedances: boolean;
}

function survey(files: TextFile[]): Survey {
  const found = { hasNodes: false, hasBuses: false, hasImpedances: false };
  for (const file of files) {
    const first = findTable(file);
    if (!first) continue;
    let typeColumn = -1;
    for (const { cells } of rowsOf(file, first.delimiter)) {
      found.hasBuses ||= /^(\d([.,]0)?|pq|pv|ref|slack|swing)$/i.test(cells[typeColumn] ?? "");
      typeColumn = -1;
      const kind = cells.some((cell) => /^[\d.,]+$/.test(cell)) ? undefined : headerKind(cells);
      if (kind === "edges") found.hasImpedances ||= positionOf(cells, "branches", "r") >= 0;
      if (kind === "nodes") {
        found.hasNodes = true;
        found.hasBuses ||= positionOf(cells, "buses", "q", "kv", "pg", "setpoint") >= 0;
        typeColumn = positionOf(cells, "buses", "type");
      }
    }
  }
  return found;
}

function positionOf(titles: string[], shape: Shape, ...roles: (Role | undefined)[]): number {
  return titles.slice(0, 200).findIndex((title) => roles.includes(meaningOf(title, shape)?.role));
}
