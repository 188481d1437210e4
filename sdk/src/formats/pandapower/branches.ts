import { tidy } from "../decimal.ts";
import { append, type Branch, type Bus, type Grid } from "../grid/grid.ts";
import { quote, type Warnings } from "../messages.ts";
import { type Buses, uniqueRows } from "./buses.ts";
import type { Net, Row } from "./frames.ts";

/** The table that a switch's `element` belongs to, by its `et`. */
const SWITCHED_TABLES = new Map([
  ["l", "line"],
  ["t", "trafo"],
  ["t3", "trafo3w"],
]);

/** Adds a net's lines, transformers, impedances and bus-bus switches to the grid. */
export function addBranches(grid: Grid, net: Net, buses: Buses, warnings: Warnings): void {
  const add = (
    row: Row,
    ends: (Bus | undefined)[],
    branch: Pick<Branch, "kind" | "rating" | "state">,
    id = row.id,
  ): void => {
    const [from, to] = ends;
    if (!from || !to) return;
    grid.branches.push({ id, label: row.label, from, to, ...branch });
    if ((row.number("max_loading_percent") || 100) < 100) {
      warnings.addItem("max_loading_percent is left out; the option utilization sets one limit for all", row.id);
    }
  };
  const ends = (row: Row, ...columns: string[]): (Bus | undefined)[] => columns.map((column) => buses.at(row, column));
  const switchRating = (row: Row): number => threePhase(buses.kilovolts(row, "bus"), row.magnitude("in_ka"));

  const switches = new Map<string, Row[]>();
  for (const row of uniqueRows(net, "switch")) {
    const kind = row.value("et");
    const table = SWITCHED_TABLES.get(kind as string);
    if (table) append(switches, `${table} ${row.reference("element")}`, row);
    else if (kind !== "b") throw row.error(`et must be "b", "l", "t" or "t3", but is ${quote(kind ?? "")}.`);
    else add(row, ends(row, "bus", "element"), { kind: "coupler", rating: switchRating(row), state: stateOf([row]) });
  }
  const takeSwitches = ({ id }: Row): Row[] => {
    const own = switches.get(id) ?? [];
    switches.delete(id);
    return own;
  };
  const switched = (
    row: Row,
    kind: Branch["kind"],
    rating: number,
    own: Row[],
  ): Pick<Branch, "kind" | "rating" | "state"> => ({
    kind,
    rating: own.reduce((least, each) => Math.min(least, switchRating(each)), rating),
    state: row.inService ? stateOf(own) : kind === "line" ? "open" : "locked",
  });

  for (const row of uniqueRows(net, "line")) {
    const current = row.magnitude(row.has("max_i_ka") ? "max_i_ka" : "imax_ka");
    const rating = threePhase(buses.kilovolts(row, "from_bus"), current && current * derating(row));
    if (rating === Infinity) warnings.addItem("Lines with no max_i_ka or no voltage have no limit", row.id);
    add(row, ends(row, "from_bus", "to_bus"), switched(row, "line", rating, takeSwitches(row)));
  }
  for (const row of uniqueRows(net, "trafo")) {
    const rating = apparentPower(row, "sn", derating(row));
    add(row, ends(row, "hv_bus", "lv_bus"), switched(row, "transformer", rating, takeSwitches(row)));
  }
  for (const row of uniqueRows(net, "trafo3w")) {
    const own = takeSwitches(row);
    const star: Bus = { id: row.id, label: row.label, position: buses.at(row, "hv_bus")?.position, loads: [] };
    grid.buses.push(star);
    for (const side of ["hv", "mv", "lv"]) {
      const atSide = own.filter((each) => each.reference("bus") === row.reference(`${side}_bus`));
      const winding = switched(row, "transformer", apparentPower(row, `sn_${side}`, 1), atSide);
      add(row, [buses.at(row, `${side}_bus`), star], winding, `${row.id} ${side}`);
    }
  }
  // An impedance's sn_mva is the base of its per-unit values, and no limit.
  for (const row of [...uniqueRows(net, "impedance"), ...uniqueRows(net, "tcsc")]) {
    add(row, ends(row, "from_bus", "to_bus"), switched(row, "line", Infinity, []));
  }
  for (const row of [...switches.values()].flat()) {
    warnings.addItem("Switches on a line or transformer that does not exist are left out", row.id);
  }
}

function stateOf(switches: Row[]): Branch["state"] {
  if (switches.length === 0) return "fixed";
  return switches.every((row) => row.flag("closed", true)) ? "closed" : "open";
}

function derating(row: Row): number {
  return (row.magnitude("df") ?? 1) * (row.magnitude("parallel") ?? 1);
}

function apparentPower(row: Row, stem: string, factor: number): number {
  const rating = row.power(stem, "va");
  if (rating === undefined || rating <= 0) throw row.error(`the rating ${stem}_mva must be above 0.`);
  return tidy(rating * factor);
}

/** The power that a current allows, in MVA to nine decimals. */
function threePhase(kilovolts: number | undefined, kiloamperes: number | undefined): number {
  return kilovolts && kiloamperes ? Number((Math.sqrt(3) * kilovolts * kiloamperes).toFixed(9)) : Infinity;
}
