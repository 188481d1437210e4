import type { Plan } from "gridbalance";
import { plural, power } from "gridbalance/report";
import { capitalised } from "../figures.ts";
import { BAR, FIGURE, toneOf } from "../terminal/columns.ts";
import type { Cell, Page } from "../terminal/page.ts";
import { GOAL_NAMES, goalFigure } from "./figures.ts";

const MOST_POINTS = 10;

type Point = Plan["tradeoff"][number];

interface Scale {
  name: string;
  cellsOf(point: Point): [bar: Cell, figure: string];
}

/** What fewer actions would give. A long list is thinned out evenly, so that it still shows the whole range. */
export function addTradeoff(page: Page, plan: Plan): void {
  const { tradeoff, actions, value, restoration } = plan;
  const scale = scaleOf(plan);
  if (!scale || !tradeoff.some((point) => point.actions > 0)) return;
  const stride = Math.ceil(tradeoff.length / page.some(tradeoff, MOST_POINTS).length);
  const shown = tradeoff.filter((_, index) => index % stride === 0);
  const own = { actions: actions.length, value, supplied: restoration?.supplied };
  page.heading(`${scale.name} with fewer actions (--max-actions)`);
  page.table(
    [FIGURE, BAR, FIGURE, { spare: 2 }],
    [...shown, own].map((point): Cell[] => [
      plural(point.actions, "action ", "actions"),
      ...scale.cellsOf(point),
      { text: point === own ? "this plan" : "", style: "dim" },
    ]),
  );
  page.countRest(tradeoff.length, shown.length);
}

function scaleOf({ objective, value, tradeoff, restoration, after }: Plan): Scale | undefined {
  if (restoration && tradeoff.some(({ supplied = Infinity }) => supplied < restoration.supplied)) {
    const dark = ({ supplied = restoration.supplied }: Point): number =>
      restoration.supplied - supplied + after.unsupplied;
    const most = dark(tradeoff[0]);
    return { name: "Left dark", cellsOf: (point) => [{ bar: dark(point) / most, style: "red" }, power(dark(point))] };
  }
  if (objective === "min-actions") return undefined;
  const most = tradeoff.reduce((highest, point) => Math.max(highest, point.value), value);
  const barOf = (figure: number): Cell =>
    objective === "min-losses" ? { bar: figure / most } : { bar: figure / Math.max(most, 1), style: toneOf(figure) };
  return {
    name: capitalised(GOAL_NAMES[objective]),
    cellsOf: (point) => [barOf(point.value), goalFigure(objective, point.value)],
  };
}
