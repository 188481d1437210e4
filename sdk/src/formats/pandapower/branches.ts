import type { Branch, Bus, Switch } from "../../core/grid/types.ts";
import { tidy } from "../decimal.ts";
import { EVERY_LINE_SWITCHES, element, positive } from "../grid/draft.ts";
import { append } from "../grid/links.ts";
import { hasImpedances } from "../grid/options.ts";
import { quote } from "../messages.ts";
import type { Context } from "./context.ts";
import { couplerFigures, impedanceFigures, lineFigures, seriesCapacitorFigures } from "./lines.ts";
import { type Row, uniqueRows } from "./net.ts";
import { legFigures, ratedPower, SIDES, starLosses, twoWindingFigures } from "./transformers.ts";

/** The table that a switch's `element` belongs to, by its `et`. */
const SWITCHED_TABLES = new Map([
  ["l", "line"],
  ["t", "trafo"],
  ["t3", "trafo3w"],
]);

const SWITCH_TYPES = new Map<unknown, Switch["type"]>([
  ["CB", "breaker"],
  ["LS", "load-switch"],
  ["LBS", "load-switch"],
  ["DS", "disconnector"],
]);

/** Adds a net's lines, transformers, impedances and bus-bus switches to the grid. */
export class BranchReader {
  readonly #context: Context;
  /** The rows of switches that no branch has taken yet, by their element's id. */
  readonly #switches = new Map<string, Row[]>();
  /** The lines and transformers whose tables have no columns for an impedance. */
  readonly #ideal: string[] = [];

  constructor(context: Context) {
    this.#context = context;
  }

  read(): void {
    const { net, draft } = this.#context;
    this.#readSwitches();
    this.#readLines();
    for (const row of uniqueRows(net, "trafo")) this.#readTransformer(row);
    for (const row of uniqueRows(net, "trafo3w")) this.#readThreeWindings(row);
    for (const row of uniqueRows(net, "impedance")) this.#readSeries(row, impedanceFigures);
    for (const row of uniqueRows(net, "tcsc")) this.#readSeries(row, seriesCapacitorFigures);
    for (const row of [...this.#switches.values()].flat()) {
      draft.warnings.addItem("Switches on a line or transformer that does not exist are left out", row.id);
    }
    if (hasImpedances(draft.grid)) {
      for (const id of this.#ideal) draft.gridWarnings.addItem("Branches with no impedance are taken as ideal", id);
    }
  }

  #readSwitches(): void {
    for (const row of uniqueRows(this.#context.net, "switch")) {
      const kind = row.value("et");
      const table = SWITCHED_TABLES.get(kind as string);
      if (table) append(this.#switches, `${table} ${row.reference("element")}`, row);
      else if (kind !== "b") throw row.error(`et must be "b", "l", "t" or "t3", but is ${quote(kind ?? "")}.`);
      else {
        const own = this.#switchOf(row, undefined);
        const [from, to] = this.#ends(row, "bus", "element");
        this.#add(
          row,
          { type: "coupler", from: from.id, to: to.id, maxKa: own.maxKa, switches: [own] },
          couplerFigures,
        );
      }
    }
  }

  #readLines(): void {
    const { net, draft } = this.#context;
    const rows = uniqueRows(net, "line");
    const hasSwitches = rows.some(({ id }) => this.#switches.has(id));
    // With no tie either, nothing in the file hints that its lines can be switched.
    const allSwitch = !hasSwitches && rows.some(({ inService }) => !inService);
    if (allSwitch) draft.gridWarnings.add(EVERY_LINE_SWITCHES);
    else if (!hasSwitches && rows.length > 0) {
      draft.gridWarnings.add(
        "No line has a switch or is out of service, so none can be switched. With one out of service, every line would count as a switch.",
      );
    }
    for (const row of rows) {
      const [from, to] = this.#ends(row, "from_bus", "to_bus");
      const maxKa = positive(tidy((row.magnitude("max_i_ka") ?? 0) * derating(row)));
      if (!maxKa || !from.kv) draft.warnings.addItem("Lines with no max_i_ka or no voltage have no limit", row.id);
      const state = allSwitch
        ? { switches: [element<Switch>({ id: row.id, label: row.label, open: !row.inService || undefined })] }
        : { outOfService: !row.inService || undefined, switches: this.#takeSwitches(row, "to_bus", "to") };
      this.#add(row, { from: from.id, to: to.id, maxKa, ...state }, lineFigures);
    }
  }

  #readTransformer(row: Row): void {
    const [from, to] = this.#ends(row, "hv_bus", "lv_bus");
    const maxMva = positive(tidy(ratedPower(row, "sn") * derating(row)));
    if (!maxMva) throw row.error("df and parallel must be above 0.");
    const switches = this.#takeSwitches(row, "hv_bus", "from");
    const outOfService = isOut(row, from, to);
    this.#add(
      row,
      { type: "transformer", from: from.id, to: to.id, maxMva, outOfService, switches },
      twoWindingFigures,
    );
  }

  #readThreeWindings(row: Row): void {
    const { draft, buses } = this.#context;
    const { kv, minVoltage, maxVoltage, x, y } = buses.at(row, "hv_bus");
    draft.grid.buses.push(element({ id: row.id, label: row.label, kv, minVoltage, maxVoltage, x, y }));
    const losses = draft.electrical(() => starLosses(this.#context, row));
    if (losses) draft.grid.shunts.push({ id: row.id, bus: row.id, ...losses });
    let left = this.#switches.get(row.id) ?? [];
    for (const side of SIDES) {
      const terminal = buses.at(row, `${side}_bus`);
      const own = left.filter((each) => each.reference("bus") === row.reference(`${side}_bus`));
      left = left.filter((each) => !own.includes(each));
      const leg: Omit<Branch, "id"> = {
        type: "transformer",
        from: terminal.id,
        to: row.id,
        maxMva: tidy(ratedPower(row, `sn_${side}`)),
        outOfService: isOut(row, terminal),
        switches: own.length > 0 ? own.map((each) => this.#switchOf(each, "from")) : undefined,
      };
      this.#add(row, leg, (context) => legFigures(context, row, side), `${row.id} ${side}`);
    }
    this.#switches.set(row.id, left);
  }

  #readSeries(row: Row, figuresOf: typeof lineFigures): void {
    const [from, to] = this.#ends(row, "from_bus", "to_bus");
    this.#add(row, { from: from.id, to: to.id, outOfService: isOut(row, from, to) }, figuresOf);
  }

  #add(row: Row, { switches, ...branch }: Omit<Branch, "id">, figuresOf: typeof lineFigures, id = row.id): void {
    const { draft } = this.#context;
    const figures = draft.electrical(() => finite(row, figuresOf(this.#context, row)));
    if (figures?.x === undefined && branch.type !== "coupler") this.#ideal.push(id);
    draft.grid.branches.push(element<Branch>({ id, label: row.label, ...branch }, figures, { switches }));
    if ((row.number("max_loading_percent") || 100) < 100) {
      draft.warnings.addItem("max_loading_percent is left out; the option utilization sets one limit for all", row.id);
    }
  }

  #ends(row: Row, ...columns: string[]): Bus[] {
    return columns.map((column) => this.#context.buses.at(row, column));
  }

  /** As in pandapower, a switch that is not at the bus in `column` is at the other end. */
  #takeSwitches(row: Row, column: string, end: "from" | "to"): Switch[] | undefined {
    const own = this.#switches.get(row.id);
    this.#switches.delete(row.id);
    const other = end === "from" ? "to" : "from";
    return own?.map((each) => this.#switchOf(each, each.reference("bus") === row.reference(column) ? end : other));
  }

  #switchOf(row: Row, at: Switch["at"]): Switch {
    const { buses, options } = this.#context;
    buses.at(row, "bus");
    return element<Switch>({
      id: row.id,
      label: row.label,
      at: options.neglect_open_switch_branches === true ? undefined : at,
      open: !row.flag("closed", true) || undefined,
      type: SWITCH_TYPES.get(row.value("type")),
      maxKa: positive(row.magnitude("in_ka")),
    });
  }
}

/** Only a line stays charged from one end while the bus at the other is out of service. */
function isOut(row: Row, ...ends: Bus[]): true | undefined {
  return !row.inService || ends.some(({ outOfService }) => outOfService) || undefined;
}

function derating(row: Row): number {
  return (row.magnitude("df") ?? 1) * (row.magnitude("parallel") ?? 1);
}

function finite(row: Row, figures: Partial<Branch>): Partial<Branch> {
  for (const value of Object.values(figures)) {
    if (typeof value === "number" && !Number.isFinite(value)) throw row.error("the figures give no finite impedance.");
  }
  return figures;
}
