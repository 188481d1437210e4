import type { Branch, GridViolation, PlanAction, Switch } from "gridbalance";
import { FIGURE, labelBeside, MOST_SWITCHES } from "../terminal/columns.ts";
import type { Cell, Column, Page } from "../terminal/page.ts";
import type { GridCatalogue } from "./equipment.ts";

const NOT_CHECKED = "Protection and the currents of a briefly closed loop are not checked.";

/** The action, the switch and its label, the branch, and the place, which gives way before a switch's name does. */
const SWITCH_COLUMNS: Column[] = [{}, {}, {}, { least: 12 }, { least: 16, spare: 1 }];

/** Every step, however many there are: a part of a plan is no plan. Each switch has a row. */
export function addSteps(page: Page, catalogue: GridCatalogue, actions: PlanAction[]): void {
  if (actions.length === 0) return;
  page.heading("Steps, in this order");
  page.table(
    [FIGURE, ...SWITCH_COLUMNS],
    actions.flatMap((action, index) => {
      const step: Cell = action.violation ? { text: `! ${index + 1}`, style: "red" } : String(index + 1);
      return rowsOf(action, catalogue).map((row, position) => [position === 0 ? step : "", ...row]);
    }),
  );
  for (const sentence of describeBrokenSteps(actions)) page.item(`! ${sentence}`, "red");
  page.say(NOT_CHECKED, "dim", 2);
}

/** For the actions of `solve`, which are in no order. */
export function addSwitchRows(page: Page, catalogue: GridCatalogue, actions: PlanAction[]): void {
  const rows = actions.flatMap((action) => rowsOf(action, catalogue));
  page.rows("The file's own switches for that", rows, MOST_SWITCHES, SWITCH_COLUMNS, (row) => row);
}

function rowsOf({ id, action, switches }: PlanAction, catalogue: GridCatalogue): Cell[][] {
  const branch = catalogue.branches.get(id);
  return (switches.length > 0 ? switches : [id]).map((name): Cell[] => {
    const own = branch?.switches?.find((each) => each.id === name);
    return [
      { text: action, style: action === "open" ? "yellow" : "green" },
      name,
      labelBeside(name, own?.label ?? (name === id ? branch?.label : "")),
      name === id ? "" : `on ${id}`,
      { text: branch ? placeOf(branch, own, catalogue) : "", style: "dim" },
    ];
  });
}

function placeOf(branch: Branch, own: Switch | undefined, catalogue: GridCatalogue): string {
  if (own?.at) return `at ${catalogue.busName(branch[own.at])}`;
  return `between ${catalogue.busName(branch.from)} and ${catalogue.busName(branch.to)}`;
}

/** Steps that break the same limit are told together, with the worst of their figures. */
export function describeBrokenSteps(actions: PlanAction[]): string[] {
  const excess = ({ value = 0, limit = 0 }: GridViolation): number => Math.abs(value - limit);
  const groups = new Map<string, { steps: string[]; worst: GridViolation }>();
  for (const [index, { violation }] of actions.entries()) {
    if (!violation) continue;
    const key = `${violation.kind} ${violation.id}`;
    const group = groups.get(key) ?? { steps: [], worst: violation };
    group.steps.push(String(index + 1));
    if (excess(violation) > excess(group.worst)) group.worst = violation;
    groups.set(key, group);
  }
  return [...groups.values()].map(({ steps, worst }) => {
    const when = steps.length > 1 ? `steps ${steps.join(", ")}, at worst` : `step ${steps[0]}`;
    return `After ${when}: ${worst.message}`;
  });
}
