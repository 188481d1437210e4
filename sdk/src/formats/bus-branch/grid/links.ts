// Which buses the branches join, and which switches they have.

import type { Branch, Bus, Switch } from "../../../core/grid/types.ts";
import { append, pairKey } from "../../../core/groups.ts";
import { element, idMaker, STAY_OUT } from "../../grid/draft.ts";
import { located, quote, type Warnings } from "../../messages.ts";
import type { Row } from "../../tables/rows.ts";
import type { GridTable } from "../scan/table.ts";
import { type Buses, looseName, setVoltage } from "./buses.ts";
import { States } from "./states.ts";

/** A row that holds a branch or a switch. */
export interface Place {
  table: GridTable;
  row: Row;
  states: States;
}

/** A branch without its electrical values. */
export interface Link extends Place {
  branch: Branch;
  from: Bus;
  to: Bus;
}

export interface Links {
  links: Link[];
  /** Where the state of each switch is written, by its id. */
  places: Map<string, Place>;
}

export function conducts({ outOfService, switches = [] }: Branch): boolean {
  return !outOfService && !switches.some(({ open }) => open);
}

export function branchName(from: Bus, to: Bus): string {
  const ends = [from, to].map(({ id }) => id.replace(/^bus (?=\d+$)/, ""));
  return `branch ${ends.join("-")}`;
}

export function readLinks(tables: GridTable[], buses: Buses, warnings: Warnings): Links {
  const hasImpedances = tables.some((table) => table.has("from") && table.has("r", "x"));
  const listsSwitches = (table: GridTable): boolean =>
    table.kind === "switches" || (table.has("from") && hasImpedances && !table.has("r", "x"));
  const placesOf = (table: GridTable): Place[] => {
    const states = new States(table);
    states.warnOfDoubts(warnings);
    return table.rows.map((row) => ({ table, row, states }));
  };
  const linker = new Linker(buses, warnings);
  const branchTables = tables.filter((table) => table.has("from") && !listsSwitches(table));
  const rowsOf = (areTies: boolean): Place[] =>
    branchTables.filter(({ kind }) => (kind === "ties") === areTies).flatMap(placesOf);
  const own = rowsOf(false).map((place) => linker.addBranch(place));
  const switches = tables.filter(listsSwitches).flatMap(placesOf);
  for (const tie of rowsOf(true)) {
    if (linker.repeatsBranch(tie)) switches.push(tie);
    else own.push(linker.addBranch(tie));
  }
  for (const place of switches) linker.addSwitch(place);

  // Ties alone do not tell which other lines can be opened.
  const isClosed = ({ states, row }: Place): boolean => !states.isOpen(row) && !states.isTie(row);
  const isPicked = switches.some(isClosed) || own.some((link) => isClosed(link) && link.states.namesSwitch(link.row));
  for (const link of own) linker.settleSwitch(link, isPicked);
  if (!isPicked && own.some(({ states, row }) => states.isSwitchable(row) === undefined)) {
    warnings.for("grid").add('Every line counts as a switch. If only some are, mark those in a column "switchable".');
  }
  return { links: linker.links, places: linker.places };
}

class Linker {
  readonly links: Link[] = [];
  readonly places = new Map<string, Place>();
  readonly #byEnds = new Map<string, Link[]>();
  readonly #byName = new Map<string, Link[]>();
  readonly #branchId = idMaker();
  readonly #switchId = idMaker();
  readonly #buses: Buses;
  readonly #warnings: Warnings;

  constructor(buses: Buses, warnings: Warnings) {
    this.#buses = buses;
    this.#warnings = warnings;
  }

  addBranch(place: Place): Link {
    const { table, row, states } = place;
    const [from, to] = [this.#buses.at(table, row, "from"), this.#buses.at(table, row, "to")];
    if (from === to) throw table.error(row, `This branch joins ${quote(from.id)} to itself.`);
    const isMarked = table.kind === "transformers" || states.typeOf(row) === "transformer";
    if (!isMarked) for (const bus of [from, to]) setVoltage(bus, table, row);
    const names = (["name", "id"] as const).map((role) => table.text(row, role)).filter(Boolean);
    const branch = element<Branch>({
      id: this.#branchId(branchName(from, to)),
      label: names.find((name) => /\p{L}/u.test(name)),
      type: isMarked || transforms(place, from, to) ? "transformer" : undefined,
      from: from.id,
      to: to.id,
      outOfService: states.isOutOfService(row) || undefined,
    });
    const link = { ...place, branch, from, to };
    const [twin] = this.#byEnds.get(pairKey(from.id, to.id)) ?? [];
    if (twin && twin.table !== table && twin.table.kind === table.kind) table.refuseSecond(row, twin);
    if (twin)
      this.#warnings.addItem("Rows with the ends of an earlier one are read as branches in parallel", branch.id);
    append(this.#byEnds, pairKey(from.id, to.id), link);
    for (const name of new Set(names.map(looseName))) append(this.#byName, name, link);
    this.links.push(link);
    return link;
  }

  /** A table of ties may pick out rows of the table of all branches. */
  repeatsBranch(place: Place): boolean {
    const resistanceOf = ({ table, row }: Place): number | undefined => table.number(row, "r");
    const twins = this.#branchesAlong(place);
    return twins.some((twin) => twin.table !== place.table && resistanceOf(twin) === resistanceOf(place));
  }

  /** A switch stands on the branch that it names or whose ends it has, and else between two buses. */
  addSwitch(place: Place): void {
    const { table, row, states } = place;
    if (table.kind !== "switches" && table.kind !== "ties" && !table.has("status", "closed", "open", "tie", "switch")) {
      throw table.error(row, "This table has no column r or x, as branches have, and no status, as switches have.");
    }
    const named = table.has("from") ? this.#branchesAlong(place) : this.#branchesNamed(place);
    const hosts = named.filter(({ branch }) => branch.type !== "coupler");
    const [byId] = this.#byName.get(looseName(table.text(row, "id"))) ?? [];
    const host = hosts.length > 1 ? hosts.find((link) => link === byId) : hosts[0];
    if (!host && hosts.length > 1) throw table.error(row, "This switch fits several branches. Name one by its id.");
    const { branch } = host ?? this.#addCoupler(place);
    if (states.isOutOfService(row)) branch.outOfService = true;
    this.#fit(branch, place, switchName(place) || table.text(row, "name") || table.text(row, "id"));
  }

  #addCoupler(place: Place): Link {
    const link = this.addBranch(place);
    link.branch.type = "coupler";
    const heading = "Switches that stand on no branch join their buses with no impedance";
    this.#warnings.addItem(located(place.table.file, heading), link.branch.id);
    return link;
  }

  #branchesNamed({ table, row }: Place): Link[] {
    const found = this.#byName.get(looseName(table.text(row, "branch")));
    if (!found) throw table.cellError(row, "branch", "is not the id of a row in the table of branches");
    return found;
  }

  /** Gives a branch the switch that its own row implies. `isPicked` says that the tables tell which lines have one. */
  settleSwitch(link: Link, isPicked: boolean): void {
    const { branch, row, states } = link;
    if (branch.outOfService) return;
    const isOpen = states.isOpen(row);
    const isImplied = branch.type === "transformer" ? !isPicked && !isOpen : !isPicked;
    const isMarked =
      states.namesSwitch(row) || states.isTie(row) || (isOpen && !(states.isOff(row) && conducts(branch)));
    const hasSwitch = states.isSwitchable(row) ?? (isImplied || isMarked);
    // Beside a listed switch, the row matters only if it is open too.
    if (hasSwitch && (!branch.switches || isOpen)) this.#fit(branch, link, switchName(link));
    if (!hasSwitch && isOpen) {
      branch.outOfService = true;
      this.#warnings.addItem(STAY_OUT, branch.id);
    }
  }

  #fit(branch: Branch, place: Place, name: string): void {
    const id = this.#switchId(name.replace(/^(?=\d+$)/, "switch ") || branch.id);
    branch.switches ??= [];
    branch.switches.push(element<Switch>({ id, open: place.states.isOpen(place.row) || undefined }));
    this.places.set(id, place);
  }

  #branchesAlong({ table, row }: Place): Link[] {
    return this.#byEnds.get(pairKey(this.#buses.at(table, row, "from").id, this.#buses.at(table, row, "to").id)) ?? [];
  }
}

function switchName({ table, row, states }: Place): string {
  const isName = states.switchCells === "names" || (table.kind === "switches" && states.switchCells === "flags");
  return isName && !table.isBlank(row, "switch") ? table.text(row, "switch") : "";
}

/** MATPOWER gives a line the ratio 0, and other programs 1. */
function transforms({ table, row }: Place, from: Bus, to: Bus): boolean {
  const stepsDown = from.kv !== undefined && to.kv !== undefined && from.kv !== to.kv;
  return stepsDown || (table.positive(row, "tap") ?? 1) !== 1 || Boolean(table.number(row, "shift"));
}
