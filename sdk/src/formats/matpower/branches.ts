import type { Branch, Bus, Switch } from "../../core/grid/types.ts";
import { type Draft, EVERY_LINE_SWITCHES, element, idMaker, positive, STAY_OUT, unless } from "../grid/draft.ts";
import type { Buses } from "./buses.ts";
import type { Case, Cell } from "./case.ts";
import { type Extension, readExtensions } from "./extensions.ts";
import type { Controls } from "./write.ts";

const STATUS = 11;

/** Adds the rows of `mpc.branch`, and those of PowerModels' `mpc.switch`. */
export function addBranches(mpc: Case, buses: Buses, draft: Draft, controls: Controls): void {
  const rows = mpc.rows("branch", { F_BUS: 1, T_BUS: 2, RATE_A: 6, TAP: 9, BR_STATUS: STATUS }, "RATE_A");
  const sections = draft.electrical(() => mpc.rows("branch", { BR_R: 3, BR_X: 4, BR_B: 5, SHIFT: 10 }));
  const base = draft.electrical(() => mpc.baseMva()) ?? 1;
  const {
    is_switch: switchable,
    z_branch_start: start,
    c_rating_a: current,
  } = readExtensions(mpc, rows.length, draft.warnings);
  // A case that lists its switches, and has no branch for a tie, means those alone.
  const allSwitch =
    !switchable && (!mpc.has("switch") || start !== undefined || rows.some(({ BR_STATUS }) => BR_STATUS <= 0));
  if (allSwitch) draft.gridWarnings.add(EVERY_LINE_SWITCHES);
  // Some files that have z_branch_start repeat it in the status, and the others leave that at 1.
  const statusFollows = !start || rows.some(({ BR_STATUS }, i) => BR_STATUS <= 0 && start.values[i] <= 0);
  const uniqueId = idMaker();

  for (const [i, row] of rows.entries()) {
    const [from, to] = [buses.find(row.F_BUS, row).bus, buses.find(row.T_BUS, row).bus];
    if (row.RATE_A < 0) throw row.error(`the rating rateA must be 0 or more, but is ${row.RATE_A}.`);
    const id = uniqueId(`branch ${row.F_BUS}-${row.T_BUS}`);
    const { BR_R: r = 0, BR_X: x = 0, BR_B: b = 0, SHIFT: shift = 0 } = sections?.[i] ?? {};
    const ratio = unless(1, positive(row.TAP));
    const isTransformer = ratio !== undefined || shift !== 0 || from.kv !== to.kv;
    const open = row.BR_STATUS <= 0 || (start !== undefined && start.values[i] <= 0);
    const hasSwitch = switchable ? switchable.values[i] > 0 : allSwitch && !(isTransformer && open);
    if (open && !hasSwitch) draft.warnings.addItem(STAY_OUT, id);
    const own = element<Switch>({ id: `mpc.branch row ${row.row}`, open: open || undefined });
    const ohms = (to.kv ?? 1) ** 2 / base;
    const section = { r: r * ohms, x: x * ohms, b: (b * 1e6) / ohms };
    draft.electrical(() => {
      if (row.TAP < 0) throw row.error(`the ratio must be 0 or more, but is ${row.TAP}.`);
      if (!Object.values(section).every(Number.isFinite)) throw row.error("the figures give no finite impedance.");
    });
    draft.grid.branches.push(
      element<Branch>(
        { id, type: isTransformer ? "transformer" : undefined, from: from.id, to: to.id },
        { ...section, b: unless(0, section.b), ratio, shift: unless(0, shift) },
        ratingOf(positive(row.RATE_A), positive(current?.values[i]), from, to),
        {
          outOfService: isIsolated(from, to) || (open && !hasSwitch) || undefined,
          switches: hasSwitch ? [own] : undefined,
        },
      ),
    );

    const status = { field: "branch", row: row.row, column: STATUS };
    const cellOf = (extension: Extension | undefined): Cell[] =>
      extension ? [{ field: extension.field, row: row.row, column: extension.column }] : [];
    controls.operate(own.id, [...(statusFollows || row.BR_STATUS <= 0 ? [status] : []), ...cellOf(start)]);
    controls.lose(id, [status, ...cellOf(start), ...cellOf(switchable)]);
  }
  if (mpc.has("switch")) addSwitches(mpc, buses, draft, controls);
}

/** `atUnitVoltage` is a current, given as the MVA that it carries at 1 per unit. The lower of the two ratings holds. */
function ratingOf(power: number | undefined, atUnitVoltage: number | undefined, from: Bus, to: Bus): Partial<Branch> {
  if (atUnitVoltage === undefined || atUnitVoltage > (power ?? Infinity)) return { maxMva: power };
  return { maxMva: atUnitVoltage, ratedKv: [from.kv ?? 1, to.kv ?? 1] };
}

function addSwitches(mpc: Case, buses: Buses, draft: Draft, controls: Controls): void {
  const columns = { f_bus: 1, t_bus: 2, state: 5, thermal_rating: 6, status: 7 };
  const uniqueId = idMaker();
  for (const row of mpc.rows("switch", columns, "thermal_rating")) {
    const [from, to] = [buses.find(row.f_bus, row).bus, buses.find(row.t_bus, row).bus];
    const id = uniqueId(`switch ${row.f_bus}-${row.t_bus}`);
    const own = element<Switch>({ id: `mpc.switch row ${row.row}`, open: row.state <= 0 || undefined });
    draft.grid.branches.push(
      element<Branch>({
        id,
        type: "coupler",
        from: from.id,
        to: to.id,
        maxMva: positive(row.thermal_rating),
        outOfService: isIsolated(from, to) || row.status <= 0 || undefined,
        switches: [own],
      }),
    );
    controls.operate(own.id, [{ field: "switch", row: row.row, column: columns.state }]);
    controls.lose(id, [{ field: "switch", row: row.row, column: columns.status }]);
  }
}

/** MATPOWER drops the whole of a branch that ends at an isolated bus. */
function isIsolated(from: Bus, to: Bus): boolean {
  return Boolean(from.outOfService || to.outOfService);
}
