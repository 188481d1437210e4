import { scaleLinear } from "d3-scale";
import type { PowerFlow } from "gridbalance";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { amount, nameOf } from "../../shared/model/words.ts";
import { coloursOf } from "../../shared/picture/colours.ts";
import { extent, median } from "../../shared/picture/graph.ts";
import { nodePlace } from "../../shared/picture/scene.ts";
import { clearSelection, palette, selection, show } from "../../shared/state/view.ts";
import { Key, useSize } from "../../shared/ui/chart.tsx";
import { Button } from "../../shared/ui/controls.tsx";
import { feedsOf } from "../model/feeders.ts";
import type { GridProject } from "../model/project.ts";
import { voltage } from "../model/words.ts";
import { drawing } from "../state/project.ts";
import { scene, stage } from "../state/stage.ts";

/** A bus at the end of a line, and the bus at that line's start. */
interface Stretch {
  bus: number;
  area: number;
  from: [distance: number, voltage: number];
  to: [distance: number, voltage: number];
}

const [LEFT, RIGHT, TOP, BOTTOM] = [42, 14, 8, 22];
/** A limit further than this from every voltage is left off the chart, which it would flatten. */
const NEAR_LIMIT = 0.06;
const NAMED_AREAS = 4;

export function VoltageProfile(): VNode {
  const current = stage.value;
  if (!current?.flow.converged || !(current.flow.minVoltage > 0)) {
    return (
      <section class="study" aria-label="Voltage profile">
        <p class="study-head">{current ? "The power flow gives no voltages for this state." : "…"}</p>
      </section>
    );
  }
  const { project, flow, done, before } = current;
  const lowest = project.grid.buses[flow.buses.findIndex((bus) => bus.voltage === flow.minVoltage)];
  return (
    <section class="study" aria-label="Voltage profile">
      <p class="study-head">
        Voltage along the feeders, by ohms of line from the substation. The lowest is {voltage(flow.minVoltage)}
        {lowest && `, at ${nameOf(lowest)}`}.
      </p>
      <Chart project={project} flow={flow} before={done > 0 && before.converged ? before : undefined} />
    </section>
  );
}

function stretchesOf(flow: PowerFlow | undefined): Stretch[] {
  if (!flow) return [];
  const feeds = feedsOf(drawing.value, flow);
  const pointOf = (bus: number): Stretch["to"] => [feeds[bus]?.distance ?? 0, flow.buses[bus].voltage ?? NaN];
  return feeds.flatMap((feed, bus) =>
    feed?.parent === undefined ? [] : [{ bus, area: feed.area, from: pointOf(feed.parent), to: pointOf(bus) }],
  );
}

/** The limits that most buses have. */
function limitsOf({ grid, settings }: GridProject): number[] {
  return [
    settings.minVoltage ?? median(grid.buses.map(({ minVoltage = 0.9 }) => minVoltage)) ?? 0.9,
    settings.maxVoltage ?? median(grid.buses.map(({ maxVoltage = 1.1 }) => maxVoltage)) ?? 1.1,
  ];
}

function Chart({ project, flow, before }: { project: GridProject; flow: PowerFlow; before?: PowerFlow }): VNode {
  const [host, { width, height }] = useSize();
  const all = useMemo(() => stretchesOf(flow), [flow]);
  const allEarlier = useMemo(() => stretchesOf(before), [before]);
  const selectedPlace = nodePlace(scene.value.layout, selection.value);
  // Many areas hide each other, so a selection singles its own out.
  const focus =
    new Set(all.map(({ area }) => area)).size > NAMED_AREAS ? scene.value.nodes[selectedPlace]?.area : undefined;
  const [now, earlier] = [all, allEarlier].map((stretches) => stretches.filter(({ area }) => area === (focus ?? area)));
  const areaColours = useMemo(() => coloursOf(scene.value, palette.value, "area").nodes, [scene.value, palette.value]);

  // Without nominal voltages the impedances are only relative.
  const hasOhms = project.grid.buses.every(({ kv }) => kv !== undefined);
  const points = [...all, ...allEarlier].flatMap(({ from, to }) => [from, to]);
  const [low, high] = extent(points.map(([, perUnit]) => perUnit));
  const limits = limitsOf(project).filter((limit) => limit > low - NEAR_LIMIT && limit < high + NEAR_LIMIT);
  const x = scaleLinear([0, extent(points.map(([distance]) => distance))[1]], [LEFT, width - RIGHT]);
  const y = scaleLinear(extent([low - 0.002, high + 0.002, ...limits]), [height - BOTTOM, TOP]).nice(5);
  const at = ([distance, perUnit]: Stretch["to"]): string => `${x(distance).toFixed(1)} ${y(perUnit).toFixed(1)}`;
  const pathOf = (stretches: Stretch[]): string => stretches.map(({ from, to }) => `M${at(from)}L${at(to)}`).join("");
  const areas = [...new Set(now.map(({ area }) => area))].sort((a, b) => a - b);
  const inks = [...new Set(areas.map((area) => areaColours[area]))];
  const selected = now.find(({ bus }) => bus === selectedPlace);
  const showNearest = (event: MouseEvent): void => {
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
    const away = ({ to }: Stretch): number =>
      Math.hypot(x(to[0]) + left - event.clientX, y(to[1]) + top - event.clientY);
    const nearest = now.reduce((best, stretch) => (away(stretch) < away(best) ? stretch : best), now[0]);
    if (nearest) show({ kind: "node", id: scene.value.nodes[nearest.bus].id });
  };

  return (
    <div class="chart">
      <div ref={host} class="plot profile">
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: Find shows any bus by keyboard */}
        <svg role="img" aria-label="The voltage of each bus, by its distance from the substation" onClick={showNearest}>
          {y.ticks(5).map((perUnit) => (
            <g key={perUnit}>
              <line class="rule" x1={LEFT} x2={width - RIGHT} y1={y(perUnit)} y2={y(perUnit)} />
              <text x={LEFT - 6} y={y(perUnit) + 4} text-anchor="end">
                {y.tickFormat(5)(perUnit)}
              </text>
            </g>
          ))}
          {x.ticks(hasOhms ? width / 90 : 0).map((ohms) => (
            <text key={ohms} x={x(ohms)} y={height - 5} text-anchor="middle">
              {amount(ohms, "Ω")}
            </text>
          ))}
          {limits.map((limit) => (
            <line key={limit} class="limit" x1={LEFT} x2={width - RIGHT} y1={y(limit)} y2={y(limit)} />
          ))}
          <path class="earlier" d={pathOf(earlier)} />
          {inks.map((ink) => (
            <path
              key={ink}
              class="feeder"
              stroke={ink}
              d={pathOf(now.filter(({ area }) => areaColours[area] === ink))}
            />
          ))}
          {selected && <circle class="cursor" cx={x(selected.to[0])} cy={y(selected.to[1])} r="5" />}
        </svg>
      </div>
      <ul class="chart-key">
        {areas.length > NAMED_AREAS ? (
          <li class="hint">A colour for each area. Click to see one alone.</li>
        ) : (
          areas.map((area) => (
            <Key key={area} class="feeder" stroke={areaColours[area]} name={nameOf(scene.value.nodes[area])} />
          ))
        )}
        {before && <Key class="earlier" name="Before the plan" />}
        {limits.length > 0 && <Key class="limit" name="Limit" />}
        {focus !== undefined && (
          <li>
            <Button look="link" onClick={clearSelection}>
              Show all areas
            </Button>
          </li>
        )}
      </ul>
    </div>
  );
}
