import { scaleLog } from "d3-scale";
import type { Comparison } from "./highs.ts";
import { figure } from "./report.ts";

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [780, 260, 690, 64, 24];
/** Okabe and Ito's blue and vermilion, with different shapes, for colour-blind readers. */
const [OURS, THEIRS, INK, FAINT] = ["#0072b2", "#d55e00", "#1f2933", "#d9dee3"];
const TICKS: [number, string][] = [
  [0.1, "0.1 ms"],
  [1, "1 ms"],
  [10, "10 ms"],
  [100, "100 ms"],
  [1000, "1 s"],
  [10_000, "10 s"],
];

const text = (x: number, y: number, content: string, anchor = "start"): string =>
  `<text x="${x}" y="${y + 4}" text-anchor="${anchor}">${content}</text>`;
const line = (x1: number, y1: number, x2: number, y2: number, width: number): string =>
  `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${FAINT}" stroke-width="${width}"/>`;
const dot = (x: number, y: number): string => `<circle cx="${x}" cy="${y}" r="5.5" fill="${OURS}"/>`;
const square = (x: number, y: number, hollow: boolean): string =>
  `<rect x="${x - 4}" y="${y - 4}" width="8" height="8" fill="${hollow ? "#fff" : THEIRS}" stroke="${THEIRS}" stroke-width="2"/>`;

/** Draws both times of each case on one logarithmic axis. */
export function drawChart(comparisons: Comparison[]): string {
  const x = scaleLog().domain([0.1, 25_000]).rangeRound([LEFT, RIGHT]);
  const bottom = TOP + ROW * comparisons.length;
  const legend = [
    dot(LEFT, 24) + text(LEFT + 12, 24, "gridbalance"),
    square(LEFT + 115, 24, false) + text(LEFT + 127, 24, "HiGHS"),
    square(LEFT + 200, 24, true) + text(LEFT + 212, 24, "HiGHS, cut off at 20 s"),
    text(WIDTH - 16, 24, "Times faster", "end"),
  ];
  const axis = TICKS.map(
    ([ms, label]) => line(x(ms), TOP - 14, x(ms), bottom - 8, 1) + text(x(ms), bottom + 6, label, "middle"),
  );
  const rows = comparisons.map(({ network, objective, ours, highs, cutOff }, i) => {
    const y = TOP + ROW * i;
    return [
      network === comparisons[i - 1]?.network ? "" : text(16, y, network),
      text(LEFT - 14, y, objective, "end"),
      line(x(ours), y, x(highs), y, 3),
      dot(x(ours), y),
      square(x(highs), y, cutOff),
      text(WIDTH - 16, y, (cutOff ? "&gt; " : "") + figure(highs / ours), "end"),
    ].join("");
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    "<title>Time to solve, gridbalance beside HiGHS</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...legend,
    ...axis,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
