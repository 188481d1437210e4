import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { percent } from "../../shared/model/words.ts";
import { palette } from "../../shared/state/view.ts";
import { Key, useSize } from "../../shared/ui/chart.tsx";
import { nameFor } from "../../shared/ui/parts.tsx";
import type { Finding } from "../model/findings.ts";
import { network } from "../state/project.ts";

interface Props {
  names: string[];
  /** In the order of their steps. */
  findings: Finding[];
  /** The step in the picture, or -1. */
  current: number;
  onPick: (step: number, gesture: unknown) => void;
}

interface Line {
  name: string;
  loadAt: (finding: Finding) => number | undefined;
}

const [LEFT, RIGHT, TOP, BOTTOM] = [38, 18, 8, 22];
/** Lines differ by their dashes too, not by colour alone. */
const DASHES = ["", "7 3", "2 3", "", "7 3", "2 3"];
const MAX_NAME = 19;

/** A line for each source, or the highest and the lowest load where there are too many to tell apart. */
function linesOf(): Line[] {
  const sources = network.value.nodes.filter((node) => node.type === "source");
  if (sources.length > DASHES.length) {
    return [
      { name: "Highest load", loadAt: ({ loads }) => loads?.maxLoad },
      { name: "Lowest load", loadAt: ({ loads }) => loads?.minLoad },
    ];
  }
  return sources.map(({ id }) => ({
    name: nameFor(id),
    loadAt: ({ loads }) => loads?.sources.find((source) => source.id === id)?.load,
  }));
}

export function LoadChart({ names, findings, current, onPick }: Props): VNode {
  const [host, { width, height }] = useSize();
  const gesture = useRef({});

  const last = Math.max(names.length - 1, 1);
  const x = scaleLinear([0, last], [LEFT, width - RIGHT]);
  const y = scaleLinear([0, 1], [height - BOTTOM, TOP]);
  const nameWidth = 7 * Math.min(names[0]?.length ?? 1, MAX_NAME) + 24;
  const every = Math.ceil(nameWidth / (x(1) - x(0)));
  const ticks = [...names.keys()].filter(
    (step) => step % every === 0 && (nameWidth < 80 || x(step) + nameWidth < width),
  );
  const pathOf = ({ loadAt }: Line): string => {
    let previous = NaN;
    const moves = findings.map((finding) => {
      const load = loadAt(finding);
      if (load === undefined) return "";
      const point = `${x(finding.index).toFixed(1)} ${y(load).toFixed(1)}`;
      const isJoined = finding.index === previous + 1;
      previous = finding.index;
      return isJoined ? `L${point}` : `M${point}h0`;
    });
    return moves.join("");
  };
  const failures = findings
    .filter((finding) => !finding.loads)
    .map(
      ({ index }) =>
        `M${x(Math.max(index - 0.5, 0))} ${TOP}H${x(Math.min(index + 0.5, last))}V${y(0)}H${x(Math.max(index - 0.5, 0))}z`,
    );
  const lines = linesOf().map((line, place) => ({
    ...line,
    stroke: { stroke: palette.value.areas[place], "stroke-dasharray": DASHES[place] },
  }));
  const picked = findings.find((finding) => finding.index === current);

  return (
    <div class="chart">
      <div ref={host} class="plot">
        <svg role="img" aria-label="Source loads at each step">
          <path d={failures.join("")} fill={palette.value.troubleWash} />
          {[0, 0.25, 0.5, 0.75, 1].map((load) => (
            <g key={load}>
              <line class="rule" x1={LEFT} x2={width - RIGHT} y1={y(load)} y2={y(load)} />
              <text x={LEFT - 6} y={y(load) + 4} text-anchor="end">
                {percent(load)}
              </text>
            </g>
          ))}
          {ticks.map((step) => (
            <text key={step} x={x(step)} y={height - 5} text-anchor={nameWidth < 80 ? "middle" : "start"}>
              {names[step].slice(0, MAX_NAME)}
            </text>
          ))}
          {lines.map((line) => (
            <path key={line.name} class="series" d={pathOf(line)} {...line.stroke} />
          ))}
          {current >= 0 && <line class="cursor" x1={x(current)} x2={x(current)} y1={TOP} y2={y(0)} />}
        </svg>
        <input
          type="range"
          aria-label="The step in the picture"
          aria-valuetext={names[current] ?? "none"}
          min={0}
          max={last}
          value={Math.max(current, 0)}
          style={{ left: `${LEFT - 8}px`, width: `${width - LEFT - RIGHT + 16}px` }}
          onInput={(event) => onPick(event.currentTarget.valueAsNumber, gesture.current)}
          onClick={(event) => current < 0 && onPick(event.currentTarget.valueAsNumber, gesture.current)}
        />
      </div>
      <ul class="chart-key">
        <li class="hint">{names[current] ?? "Click a time to show it."}</li>
        {lines.map(({ name, stroke, loadAt }) => {
          const load = picked && loadAt(picked);
          const figure = load === undefined ? "" : percent(load, 0);
          return <Key key={name} name={name} figure={figure} class="series" {...stroke} />;
        })}
        {failures.length > 0 && (
          <li>
            <i style={{ background: palette.value.troubleWash }} />
            No feasible answer
          </li>
        )}
      </ul>
    </div>
  );
}
