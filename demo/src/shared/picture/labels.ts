import { nameOf, verbOf } from "../model/words.ts";
import type { Box, Frame } from "./frame.ts";
import type { Palette } from "./palette.ts";
import { isPassage } from "./scene.ts";
import { Space } from "./space.ts";
import type { Surface, TextStyle } from "./surface.ts";
import { segment } from "./symbols.ts";

interface Label {
  lines: { text: string; style: TextStyle }[];
  /** Drawn as a tag of this colour. */
  tag?: string;
  /** An important label may cover lines, on a plate of this colour. */
  plate?: string | undefined;
}

/** Where a label may stand from its point, best first. */
const SIDES = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];
const MAX_LABELS = 160;
const MAX_NAME = 32;
/** The spacing, in pixels, from which each kind of label is worth its ink. */
const SHOW = { steps: 28, ties: 32, names: 52, values: 80, flows: 95 };

/** Places labels in order of importance, and leaves out those with no room. */
export function paintLabels(surface: Surface, frame: Frame, palette: Palette, selected: number, covered: Box[]): void {
  const { scene, x, y, radius, spacing, elbowRoom } = frame;
  const isRoomy = spacing > SHOW.names || frame.nodes.length < 50;
  const rankOf = (place: number): number => {
    const { shape, action, step, trouble, failed, open, isMinor } = scene.nodes[place];
    if (place === selected || step?.progress === "current") return 0;
    if (action && frame.manyActions) return elbowRoom > SHOW.ties ? 3 : Infinity;
    if (action || (failed && isPassage(scene.nodes[place])) || trouble === "cause") return 1;
    if ((shape === "source" && !isMinor) || shape === "transformer") return 2;
    if (open && elbowRoom > SHOW.ties) return 3;
    return radius[place] > 0 && isRoomy ? 4 : Infinity;
  };
  const ringed = (place: number): number => radius[place] + (place === selected ? 9 : rankOf(place) === 1 ? 6 : 0);

  const space = new Space(frame.width, frame.height);
  for (const box of covered) space.take(box);
  for (const place of frame.nodes) {
    const reach = ringed(place);
    if (rankOf(place) <= 3 || reach > 4) {
      space.take({ left: x[place] - reach, top: y[place] - reach, width: 2 * reach, height: 2 * reach });
    }
  }
  for (const edge of frame.edges) {
    const { tail, head } = scene.edges[edge];
    space.addLine(x[tail], y[tail], x[head], y[head]);
  }

  const wanted = frame.nodes
    .filter((place) => rankOf(place) < Infinity)
    .sort((a, b) => rankOf(a) - rankOf(b) || (scene.nodes[b].loading || 0) - (scene.nodes[a].loading || 0));
  // Where labels are many for the space, only the busiest sources keep theirs.
  const limit = elbowRoom > SHOW.ties ? MAX_LABELS : Math.ceil((frame.width * frame.height) / 18_000);
  for (const place of wanted.slice(0, limit)) {
    const label = nodeLabel(place, frame, palette, place === selected);
    const plate = rankOf(place) <= 2 ? `${palette.paper}e0` : undefined;
    const tryWith = (lines: Label["lines"]): boolean =>
      put(surface, space, { ...label, lines, plate }, x[place], y[place], ringed(place) + 6);
    const { step } = scene.nodes[place];
    const short = step ? [{ ...label.lines[0], text: String(step.number) }] : label.lines.slice(0, -1);
    const isTerse =
      step && step.progress !== "current" && place !== selected && (frame.manyActions || elbowRoom < SHOW.steps);
    const isPlaced = !isTerse && tryWith(label.lines);
    if (!isPlaced && short.length > 0) tryWith(short);
  }
  if (spacing < SHOW.flows) return;
  for (const edge of frame.edges.slice(0, MAX_LABELS)) {
    const { tail, head, flow } = scene.edges[edge];
    const text = flow > 0 && scene.words.edge(scene.edges[edge]);
    if (!text || Math.hypot(x[head] - x[tail], y[head] - y[tail]) < SHOW.flows) continue;
    const lines = [{ text, style: { colour: palette.muted, size: 12, halo: palette.paper } }];
    put(surface, space, { lines }, (x[tail] + x[head]) / 2, (y[tail] + y[head]) / 2, 12);
  }
}

function nodeLabel(place: number, { spacing, scene }: Frame, palette: Palette, selected: boolean): Label {
  const state = scene.nodes[place];
  const letters = [...(state.step?.name ?? nameOf(state)).slice(0, 4 * MAX_NAME)];
  const name = letters.length > MAX_NAME ? `${letters.slice(0, MAX_NAME - 1).join("")}…` : letters.join("");
  if (state.action) {
    const text = `${state.step ? `${state.step.number}. ` : ""}${verbOf(state.action)} ${name}`;
    const tag = { done: palette.ink, current: palette.accent, ahead: palette.muted }[state.step?.progress ?? "done"];
    return { lines: [{ text, style: { colour: palette.paper, size: 11, bold: true } }], tag };
  }
  const troubled = state.trouble === "cause" || state.failed;
  const prominent =
    selected || troubled || (state.shape === "source" && !state.isMinor) || state.shape === "transformer";
  const size = spacing > SHOW.flows ? 13 : prominent ? 12 : 11;
  const halo = palette.paper;
  const bold = prominent || spacing > SHOW.values;
  const colour = troubled ? palette.trouble : bold ? palette.ink : palette.muted;
  const lines: Label["lines"] = [{ text: name, style: { colour, size, bold, halo } }];
  const detail = scene.words.detail(place, spacing > SHOW.values);
  if (detail && bold) {
    lines.push({ text: detail, style: { colour: troubled ? palette.trouble : palette.muted, size: size - 1, halo } });
  }
  return { lines };
}

/** Draws a label beside a point, if there is room. */
function put(surface: Surface, space: Space, label: Label, x: number, y: number, gap: number): boolean {
  const widths = label.lines.map(({ text, style }) => surface.measure(text, style));
  const padding = label.tag ? (label.lines[0].text.length > 2 ? 8 : 6) : 1;
  const width = Math.max(...widths) + 2 * padding;
  const height = label.lines.reduce((total, { style }) => total + style.size + 2, label.tag ? 6 : 0);
  let best: { box: Box; side: number; cost: number } | undefined;
  for (const distance of label.plate ? [gap, gap + 8] : [gap]) {
    for (const [side, level] of SIDES) {
      const left = x - width / 2 + side * (width / 2 + distance);
      const top = y - height / 2 + level * (height / 2 + (side === 0 ? distance : distance * 0.6));
      const box = { left, top, width, height };
      const cost = space.cost(box) + (distance > gap ? 30 : 0);
      if (cost < (best?.cost ?? (label.plate ? Infinity : 3))) best = { box, side, cost };
    }
  }
  if (!best) return false;
  const { box, side } = best;
  space.take(box);
  if (label.tag) {
    const [middle, cap] = [box.top + height / 2, height / 2];
    surface.path({ stroke: label.tag, width: height }, (pen) =>
      segment(pen, box.left + cap, middle, box.left + width - cap, middle),
    );
  } else if (best.cost > 5)
    surface.path({ fill: label.plate }, (pen) => pen.rect(box.left - 1, box.top, width + 2, height));
  let baseline = box.top + (label.tag ? 2.5 : -1);
  label.lines.forEach(({ text, style }, line) => {
    const slack = width - 2 * padding - widths[line];
    surface.text(text, box.left + padding + (slack * (1 - side)) / 2, baseline + style.size, style);
    baseline += style.size + 2;
  });
  return true;
}
