// Checks a grid's shape and turns it into numbers. What needs physics, such as conflicting set points, is the module's to check.
import { checkCount, GridbalanceError, invalid } from "../error.ts";
import type { IdIndex } from "../id-index.ts";
import { KeyChecker, misspelling } from "../spelling.ts";
import { isRecord, mustBe, quote } from "../wording.ts";
import { Column, LISTS, type ListName } from "./column.ts";
import { branchOf, busOf, generatorOf, KEYS, loadOf, shuntOf, sourceOf } from "./equipment.ts";
import { type Item, Items, repetition } from "./items.ts";
import { Switches } from "./switches.ts";
import type { Grid } from "./types.ts";
import * as wire from "./wire.generated.ts";

/** A snapshot of a grid: later changes to the caller's objects do not reach it. Calls on it leave it as it is. */
export interface EncodedGrid extends Record<ListName, IdIndex> {
  column: Column;
  switches: Switches;
}

const FORMAT: Grid["format"] = "gridbalance-grid";
const VERSION: Grid["version"] = 1;
const REQUIRED_LISTS = ["buses", "branches", "sources"];
const gridKeys = new KeyChecker(["format", "version", ...LISTS]);

export function encodeGrid(given: unknown): EncodedGrid {
  const grid = checkHead(given);
  const column = new Column((name) => listOf(grid, name).length);
  const encodeList = (name: ListName, write: (item: Item, check: Items, position: number) => void): IdIndex => {
    const list = listOf(grid, name);
    const check = new Items(list.length, KEYS[name], (position) => `${name}[${position}]`);
    column.begin(name, list.length);
    for (let i = 0; i < list.length; i++) write(check.enter(list[i], i), check, i);
    return check.finish();
  };

  const buses = encodeList("buses", (item, check) => wire.writeBus(column, busOf(item, check)));
  const sites = { buses, lastBus: 0 };
  const switches = new Switches(listOf(grid, "branches"));
  const branches = encodeList("branches", (item, check, i) => {
    switches.enter(item, check, i);
    wire.writeBranch(column, branchOf(item, check, sites, switches.cutEnds(i), switches.openingEnds(i)));
  });
  switches.finish();
  const sources = encodeList("sources", (item, check) => wire.writeSource(column, sourceOf(item, check, sites)));
  for (const [i, id] of sources.ids.entries()) {
    const branch = branches.find(id, 0);
    if (branch >= 0) throw repetition(`sources[${i}]`, id, `branches[${branch}]`);
  }
  const loads = encodeList("loads", (item, check) => wire.writeLoad(column, loadOf(item, check, sites)));
  const generators = encodeList("generators", (item, check) =>
    wire.writeGenerator(column, generatorOf(item, check, sites)),
  );
  const shunts = encodeList("shunts", (item, check) => wire.writeShunt(column, shuntOf(item, check, sites)));
  return { column, buses, branches, sources, loads, generators, shunts, switches };
}

function checkHead(grid: unknown): Item {
  if (!isRecord(grid)) {
    const cure = typeof grid === "string" ? " Read a file's text with readGrid, from gridbalance/formats." : "";
    throw new GridbalanceError("invalid-network", mustBe("The grid", "an object with buses and branches", grid) + cure);
  }
  if (grid.buses === undefined && isRecord(grid.grid)) {
    throw invalid("buses", "This object has no buses, but holds a grid. Pass its .grid instead.");
  }
  if (grid.buses === undefined && (Array.isArray(grid.nodes) || isRecord(grid.network))) {
    const cure = "Give it to solve, or read the file with readGrid, from gridbalance/formats.";
    throw invalid("buses", `This is a network, which has no voltages, and not a grid. ${cure}`);
  }
  const misspelt = gridKeys.findMisspelt(grid);
  if (misspelt) throw misspelling("", misspelt, "The grid");
  const { format, version } = grid;
  if (format !== FORMAT) throw invalid("format", mustBe("The grid's format", quote(FORMAT), format));
  if (typeof version === "number" && version > VERSION) {
    const message = `The grid has version ${version}, and this release reads version ${VERSION}. Update gridbalance.`;
    throw invalid("version", message);
  }
  if (version !== VERSION) throw invalid("version", mustBe("The grid's version", String(VERSION), version));
  return grid;
}

function listOf(grid: Item, name: ListName): unknown[] {
  const list = grid[name] ?? (REQUIRED_LISTS.includes(name) ? undefined : []);
  if (!Array.isArray(list)) throw invalid(name, mustBe(name, "an array", grid[name]));
  checkCount("grid", list.length, name, wire.MAX_ELEMENTS);
  return list;
}
