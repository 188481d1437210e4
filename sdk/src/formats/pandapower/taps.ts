import { isRecord, tryJson } from "../../core/wording.ts";
import { quote } from "../messages.ts";
import type { Context } from "./context.ts";
import type { Row } from "./net.ts";
import { unwrapped } from "./net.ts";

/** What a tap changer does to the rated voltage of its side. */
export interface Tap {
  side: unknown;
  factor: number;
  degrees: number;
}

const RADIANS = Math.PI / 180;
const TABLE = "trafo_characteristic_table";

/** A transformer's first or second tap changer, unless it changes nothing. */
export function tapOf(context: Context, row: Row, stem: "tap" | "tap2"): Tap | undefined {
  const side = row.value(`${stem}_side`);
  const position = row.number(`${stem}_pos`);
  if (side === undefined || position === undefined) return undefined;
  if (stem === "tap" && row.flag("tap_dependency_table", false)) {
    const step = context.characteristic(TABLE, row, position);
    return { side, factor: step.above0("voltage_ratio"), degrees: step.number("angle_deg") ?? 0 };
  }
  const steps = position - (row.number(`${stem}_neutral`) ?? position);
  const change = (steps * (row.number(`${stem}_step_percent`) ?? 0)) / 100;
  const angle = row.number(`${stem}_step_degree`) ?? 0;
  if (steps === 0 || (change === 0 && angle === 0)) return undefined;

  const column = `${stem}_changer_type`;
  const wasIdeal = change === 0 || row.flag(`${stem}_phase_shifter`, false);
  const oldType = wasIdeal ? "Ideal" : "Ratio";
  const type = row.has(column) ? row.value(column) : oldType;
  if (type === "Ratio" || type === "Symmetrical") {
    const [along, across] = [1 + change * Math.cos(angle * RADIANS), change * Math.sin(angle * RADIANS)];
    if (along <= 0) throw row.error(`${stem}_pos takes away the whole of the rated voltage.`);
    return { side, factor: Math.hypot(along, across), degrees: Math.atan(across / along) / RADIANS };
  }
  if (type === "Ideal") {
    if (change !== 0 && angle !== 0) {
      throw row.error(`an ideal phase shifter takes ${stem}_step_degree or ${stem}_step_percent, but not both.`);
    }
    return { side, factor: 1, degrees: angle === 0 ? (2 * Math.asin(change / 2)) / RADIANS : steps * angle };
  }
  const heading = `As in pandapower, ${stem}_pos has no effect where ${column} is ${type === undefined ? "empty" : quote(type)}`;
  context.draft.gridWarnings.addItem(heading, row.id);
  return undefined;
}

/** A short-circuit voltage, such as `vk_percent`, at the position of the tap changer. */
export function atTap(context: Context, row: Row, column: string): number {
  if (row.flag("tap_dependency_table", false)) {
    return context.characteristic(TABLE, row, row.required("tap_pos")).required(column);
  }
  const index = row.flag("tap_dependent_impedance", false) ? row.number(`${column}_characteristic`) : undefined;
  if (index === undefined) return row.required(column);

  const points = pointsOf(context.net.rows("characteristic").find((each) => Number(each.index) === index));
  if (points.length < 2) throw row.error(`${column}_characteristic names no curve in the table characteristic.`);
  const position = row.required("tap_pos");
  if (!points.some(([x]) => x === position)) {
    context.draft.gridWarnings.addItem(
      "Between its points, a tap's characteristic is taken as a straight line",
      row.id,
    );
  }
  const above = points.findIndex(([x]) => x >= position);
  const upper = above < 0 ? points.length - 1 : Math.max(above, 1);
  const [[x0, y0], [x1, y1]] = [points[upper - 1], points[upper]];
  return y0 + ((y1 - y0) * (position - x0)) / (x1 - x0);
}

/** Version 2 keeps a curve as a Python object. */
function pointsOf(row: Row | undefined): [x: number, y: number][] {
  const cell = row?.value("object");
  const curve = typeof cell === "string" ? tryJson(cell) : cell;
  if (!isRecord(curve)) return [];
  const [xs, ys] = [curve.x_vals, curve.y_vals].map(unwrapped);
  if (!Array.isArray(xs) || !Array.isArray(ys)) return [];
  return xs.map((x, i): [number, number] => [Number(x), Number(ys[i])]).sort(([a], [b]) => a - b);
}
