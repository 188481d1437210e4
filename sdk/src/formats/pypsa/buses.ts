import type { Bus } from "../../core/grid/types.ts";
import { busId } from "../bus-branch/grid/buses.ts";
import { type Draft, element, positive } from "../grid/draft.ts";
import { unreadable } from "../messages.ts";
import type { Row } from "../tables/rows.ts";
import type { ComponentTable } from "./tables.ts";

/** The buses of an export, as its other tables refer to them. */
export class Buses {
  readonly #byId = new Map<string, Bus>();
  readonly #setPoints = new Map<Bus, number>();

  constructor(table: ComponentTable, { grid }: Draft) {
    if (table.rows.length === 0) throw unreadable(table.file, "The export has no buses. Give all of its files.");
    for (const row of table.rows) {
      const above0 = (column: string): number | undefined => positive(table.amount(row, column));
      const [x, y] = ["x", "y"].map((axis) => table.coordinate(row, axis));
      const bus = element<Bus>(
        {
          id: busId(table.text(row, "name")),
          kv: above0("v_nom") ?? 1,
          minVoltage: above0("v_mag_pu_min"),
          maxVoltage: above0("v_mag_pu_max"),
        },
        (x ?? y) === undefined ? undefined : { x: x ?? 0, y: y ?? 0 },
      );
      if (this.#byId.has(bus.id)) throw table.cellError(row, "name", "is there twice");
      this.#byId.set(bus.id, bus);
      this.#setPoints.set(bus, above0("v_mag_pu_set") ?? 1);
      grid.buses.push(bus);
    }
  }

  at(table: ComponentTable, row: Row, column: string): Bus {
    if (!table.has(column)) throw table.error(row, `This table needs the column "${column}".`);
    const bus = this.#byId.get(busId(table.text(row, column)));
    if (!bus) throw table.cellError(row, column, "is not in the table of buses");
    return bus;
  }

  /** The voltage that a generator on the bus holds, if it holds one. */
  setPoint(bus: Bus): number {
    return this.#setPoints.get(bus) ?? 1;
  }
}
