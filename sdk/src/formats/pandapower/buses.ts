import type { Bus } from "../../core/grid/types.ts";
import { isRecord, tryJson } from "../../core/wording.ts";
import { type Draft, element, positive } from "../grid/draft.ts";
import { type Net, type Row, uniqueRows } from "./net.ts";

/** The buses of a net, as its other tables refer to them. */
export class Buses {
  readonly #byIndex = new Map<string, Bus>();

  constructor(net: Net, draft: Draft) {
    const geodata = new Map(net.rows("bus_geodata").map((row) => [row.index, row]));
    for (const row of uniqueRows(net, "bus")) {
      const bus = element<Bus>(
        {
          id: row.id,
          label: row.label,
          kv: positive(row.magnitude("vn_kv")),
          outOfService: !row.inService || undefined,
        },
        draft.electrical(() => voltageLimits(row)),
        positionOf(row) ?? positionOf(geodata.get(row.index)),
      );
      this.#byIndex.set(row.index, bus);
      draft.grid.buses.push(bus);
      if (bus.outOfService) {
        draft.warnings.addItem("Buses out of service are left out, with all that is connected to them", row.id);
      }
    }
    if (draft.grid.buses.every(({ outOfService }) => outOfService)) throw net.error("The net has no bus in service.");
  }

  /** The bus that an element's column names. */
  at(row: Row, column: string): Bus {
    const index = row.reference(column);
    const found = this.#byIndex.get(index);
    if (!found) throw row.error(`${column} names bus ${index}, which is not in the table of buses.`);
    return found;
  }

  kilovolts(row: Row, column: string): number {
    const { id, kv } = this.at(row, column);
    if (kv === undefined) throw row.error(`${column} names ${id}, whose vn_kv must be above 0.`);
    return kv;
  }
}

/** pandapower fills in 0 and 2 for the buses that were given no limit. */
function voltageLimits(row: Row): Partial<Bus> {
  const maximum = positive(row.number("max_vm_pu"));
  return { minVoltage: positive(row.number("min_vm_pu")), maxVoltage: maximum === 2 ? undefined : maximum };
}

/** Version 3 keeps GeoJSON in the column geo; earlier ones keep x and y in a table of their own. */
function positionOf(row: Row | undefined): { x: number; y: number } | undefined {
  if (!row) return undefined;
  const cell = row.value("geo") ?? null;
  const geo = typeof cell === "string" ? tryJson(cell) : cell;
  if (geo === undefined) return undefined;
  const coordinates = isRecord(geo) && Array.isArray(geo.coordinates) ? geo.coordinates : undefined;
  // A busbar may be drawn as a line: its first point stands for it.
  const point = Array.isArray(coordinates?.[0]) ? coordinates[0] : coordinates;
  const [x, y] = point ?? [row.value("x"), row.value("y")];
  return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}
