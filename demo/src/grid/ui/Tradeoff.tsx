import { scaleLinear } from "d3-scale";
import { plural } from "gridbalance/report";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { amount } from "../../shared/model/words.ts";
import { extent } from "../../shared/picture/graph.ts";
import { isRestoration } from "../model/tradeoff.ts";
import { goals } from "../model/words.ts";
import { planned, tradeoff } from "../state/planning.ts";
import { changeSettings } from "../state/project.ts";

/** With more points, only some have room for their figures. */
const LABELLED = 5;

/** What each further action gains. A click caps the actions there. */
export function Tradeoff(): VNode | null {
  const [pointedAt, pointAt] = useState<number>();
  const [plan, points] = [planned.value?.plan, tradeoff.value];
  if (!plan || points.length < 2 || (plan.objective === "min-actions" && !isRestoration(plan))) return null;
  const format = isRestoration(plan)
    ? (dark: number): string => `${amount(dark, "MW")} dark`
    : goals[plan.objective].format;
  const caption = isRestoration(plan) ? "MW dark" : plan.objective === "min-losses" ? "kW of losses" : "Loading";
  const chosen = points.findIndex(({ actions }) => actions === plan.actions.length);
  const x = (place: number): number => ((place + 0.5) / points.length) * 100;
  const y = scaleLinear(extent(points.map(({ value }) => value)), [72, 24]);
  const wordsAt = (place: number): string =>
    `${plural(points[place].actions, "action")}: ${format(points[place].value)}`;
  const every = Math.ceil(points.length / LABELLED);
  return (
    <fieldset class="tradeoff" onPointerLeave={() => pointAt(undefined)}>
      <legend class="hint">
        {pointedAt !== undefined && points[pointedAt] ? wordsAt(pointedAt) : `${caption} by actions. Click to pick.`}
      </legend>
      <div class={every > 2 ? "points dense" : "points"}>
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
          <polyline points={points.map(({ value }, place) => `${x(place)},${y(value)}`).join(" ")} />
        </svg>
        {points.map(({ actions, value }, place) => {
          const isLabelled = place === chosen || (place % every === 0 && Math.abs(place - chosen) >= every);
          return (
            <button
              key={actions}
              type="button"
              class="plain"
              aria-pressed={place === chosen}
              style={{ "--level": `${y(value)}%` }}
              onPointerEnter={() => pointAt(place)}
              onClick={() => changeSettings({ maxActions: actions })}
            >
              <span class="unseen">{wordsAt(place)}</span>
              {isLabelled && (
                <span class="value" aria-hidden="true">
                  {format(value).split(" ")[0]}
                </span>
              )}
              {isLabelled && (
                <span class="actions" aria-hidden="true">
                  {actions}
                </span>
              )}
            </button>
          );
        })}
      </div>
    </fieldset>
  );
}
