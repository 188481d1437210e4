import { isRecord } from "../../core/wording.ts";
import type { Bus } from "../grid/grid.ts";
import type { Warnings } from "../messages.ts";
import type { Net, Row } from "./frames.ts";

/** The buses of a net, as its other tables refer to them. */
export class Buses {
  readonly inService: Bus[] = [];
  readonly #byIndex = new Map<string, { row: Row; bus: Bus | undefined }>();

  constructor(net: Net, warnings: Warnings) {
    const geodata = new Map(net.rows("bus_geodata").map((row) => [row.index, row]));
    for (const row of uniqueRows(net, "bus")) {
      const position = positionOf(row) ?? positionOf(geodata.get(row.index));
      const bus = row.inService ? { id: row.id, label: row.label, position, loads: [] } : undefined;
      this.#byIndex.set(row.index, { row, bus });
      if (bus) this.inService.push(bus);
      else warnings.addItem("Buses out of service are left out, with all that is connected to them", row.id);
    }
    if (this.inService.length === 0) throw net.error("The net has no bus in service.");
  }

  /** The bus that an element's column names; undefined if that is out of service. */
  at(element: Row, column: string): Bus | undefined {
    return this.#find(element, column).bus;
  }

  kilovolts(element: Row, column: string): number | undefined {
    return this.#find(element, column).row.magnitude("vn_kv");
  }

  #find(element: Row, column: string): { row: Row; bus: Bus | undefined } {
    const index = element.reference(column);
    const found = this.#byIndex.get(index);
    if (!found) throw element.error(`${column} names bus ${index}, which is not in the table of buses.`);
    return found;
  }
}

/** The rows of a table whose indices become ids. */
export function uniqueRows(net: Net, table: string): Row[] {
  const rows = net.rows(table);
  const seen = new Set<string>();
  for (const { index } of rows) {
    if (seen.has(index)) throw net.error(`The table ${table} holds the index ${index} twice.`);
    seen.add(index);
  }
  return rows;
}

/** Version 3 keeps GeoJSON in the column geo; earlier ones keep x and y in a table of their own. */
function positionOf(row: Row | undefined): Bus["position"] {
  if (!row) return undefined;
  let geo = row.value("geo");
  try {
    if (typeof geo === "string") geo = JSON.parse(geo);
  } catch {
    return undefined;
  }
  const coordinates = isRecord(geo) && Array.isArray(geo.coordinates) ? geo.coordinates : undefined;
  // A busbar may be drawn as a line: its first point stands for it.
  const point = Array.isArray(coordinates?.[0]) ? coordinates[0] : coordinates;
  const [x, y] = point ?? [row.value("x"), row.value("y")];
  return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}
