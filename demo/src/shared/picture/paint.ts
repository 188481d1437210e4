import type { Colours } from "./colours.ts";
import type { Box, Frame } from "./frame.ts";
import { extent } from "./graph.ts";
import { paintLabels } from "./labels.ts";
import { edgePlace, type NodeState, nodePlace, type Selection } from "./scene.ts";
import type { PathStyle, Pen, Surface } from "./surface.ts";
import { arrowhead, circle, cross, openSwitch, padlock, segment, symbols } from "./symbols.ts";

export interface Look {
  colours: Colours;
  selection?: Selection | undefined;
  /** Parts of the picture that controls cover, where no label should go. */
  covered?: Box[];
}

/** A canvas is slow to stroke one very long path. */
const PATH_LENGTH = 64;
const SMALL_TROUBLE = 50;

export function paint(surface: Surface, frame: Frame, look: Look): void {
  const { colours, selection, covered = [] } = look;
  surface.path({ fill: colours.palette.paper }, (pen) => pen.rect(0, 0, frame.width, frame.height));
  paintHighlights(surface, frame, look);
  paintEdges(surface, frame, colours);
  paintNodes(surface, frame, look);
  paintLabels(surface, frame, colours.palette, nodePlace(frame.scene.layout, selection), covered);
}

/** One style for all items, or that of each. */
type Styling = PathStyle | ((item: number) => PathStyle);

/** Draws items in as few paths as their styles allow. */
function paintAll(surface: Surface, items: number[], styling: Styling, draw: (pen: Pen, item: number) => void): void {
  const groups = new Map<string, { style: PathStyle; members: number[] }>();
  for (const item of items) {
    const style = typeof styling === "function" ? styling(item) : styling;
    const key = `${style.fill}${style.stroke}${style.width}${style.dashed}`;
    const group = groups.get(key) ?? { style, members: [] };
    if (group.members.push(item) === 1) groups.set(key, group);
  }
  const thinFirst = [...groups.values()].sort((a, b) => (a.style.width ?? 0) - (b.style.width ?? 0));
  for (const { style, members } of thinFirst) {
    for (let start = 0; start < members.length; start += PATH_LENGTH) {
      surface.path(style, (pen) => {
        for (const item of members.slice(start, start + PATH_LENGTH)) draw(pen, item);
      });
    }
  }
}

function edgeLine({ scene, x, y }: Frame): (pen: Pen, edge: number) => void {
  return (pen, edge) => {
    const { tail, head } = scene.edges[edge];
    segment(pen, x[tail], y[tail], x[head], y[head]);
  };
}

function paintWash(
  surface: Surface,
  frame: Frame,
  colour: string,
  reach: number,
  has: (place: number) => boolean,
): void {
  const { scene, x, y, radius } = frame;
  const isWashed = (edge: number): boolean => {
    const { tail, head, owner } = scene.edges[edge];
    return owner === undefined ? has(tail) && has(head) : has(owner);
  };
  paintAll(surface, frame.edges.filter(isWashed), { stroke: colour, width: 2 * reach }, edgeLine(frame));
  const around = (place: number): number => radius[place] + (scene.nodes[place].trouble === "cause" ? reach : 4);
  paintAll(surface, frame.nodes.filter(has), { fill: colour }, (pen, place) =>
    circle(pen, x[place], y[place], Math.max(reach, around(place))),
  );
}

function paintHighlights(surface: Surface, frame: Frame, { colours: { palette }, selection }: Look): void {
  const { scene, x, y, spacing } = frame;
  const reach = Math.min(14, 4 + spacing / 4);
  const isTroubled = (place: number): boolean => scene.nodes[place].trouble !== undefined;
  paintWash(surface, frame, palette.darkWash, reach, (place) => scene.nodes[place].dark === true);
  paintWash(surface, frame, palette.troubleWash, reach, isTroubled);
  // Trouble in a few nodes of a large map is too small to see, so it gets a ring.
  const troubled = frame.nodes.filter(isTroubled);
  const [[left, right], [top, bottom]] = [x, y].map((along) => extent(troubled.map((place) => along[place])));
  const size = Math.hypot(right - left, bottom - top);
  if (troubled.length > 0 && size < SMALL_TROUBLE && spacing < 20) {
    const ring = { fill: palette.troubleWash, stroke: palette.trouble, width: 2 };
    surface.path(ring, (pen) => circle(pen, (left + right) / 2, (top + bottom) / 2, size / 2 + 16));
  }
  const selected = edgePlace(scene.layout, selection);
  if (selected >= 0) {
    surface.path({ stroke: `${palette.accent}44`, width: 2 * reach + 2 }, (pen) => edgeLine(frame)(pen, selected));
  }
}

function paintEdges(surface: Surface, frame: Frame, colours: Colours): void {
  const { scene, x, y, radius, spacing, elbowRoom } = frame;
  const thinnest = elbowRoom < 5 ? 0.5 : elbowRoom < 25 ? 1 : 1.5;
  const widest = Math.min(9, 4 + Math.max(spacing / 16, Math.min(elbowRoom / 30, 1.5)));
  const isCut = (edge: number): boolean => {
    const { tail, head } = scene.edges[edge];
    return scene.nodes[tail].open || scene.nodes[head].open;
  };
  const widthOf = (edge: number): number => {
    const part = scene.edges[edge].flow / scene.maxFlow || 0;
    return Math.round(2 * (thinnest + (widest - thinnest) * part ** 0.75)) / 2;
  };
  const colourOf = (edge: number): string =>
    scene.edges[edge].flow === 0 ? colours.palette.idle : colours.edges[edge];
  paintAll(
    surface,
    frame.edges,
    (edge) =>
      isCut(edge)
        ? { stroke: colours.palette.idle, width: thinnest, dashed: true }
        : { stroke: colourOf(edge), width: widthOf(edge) },
    edgeLine(frame),
  );

  const sizeOf = (edge: number): number => Math.min(4.5, 2.2 + spacing / 30) + widthOf(edge) * 0.85;
  const lengthOf = (edge: number): number => {
    const { tail, head } = scene.edges[edge];
    return Math.hypot(x[head] - x[tail], y[head] - y[tail]);
  };
  const hasArrow = (edge: number): boolean => {
    const { tail, head, directed } = scene.edges[edge];
    if (!directed || (isCut(edge) && spacing < 80)) return false;
    return lengthOf(edge) - radius[tail] - radius[head] > Math.max(16, 2.6 * sizeOf(edge));
  };
  paintAll(
    surface,
    frame.edges.filter(hasArrow),
    (edge) => ({ fill: colourOf(edge) }),
    (pen, edge) => {
      const { tail, head } = scene.edges[edge];
      const length = lengthOf(edge);
      const [dx, dy] = [(x[head] - x[tail]) / length, (y[head] - y[tail]) / length];
      const along = (length + radius[tail] - radius[head]) / 2;
      arrowhead(pen, x[tail] + dx * along, y[tail] + dy * along, dx, dy, sizeOf(edge));
    },
  );
}

function paintNodes(surface: Surface, frame: Frame, { colours, selection }: Look): void {
  const { scene, x, y, radius } = frame;
  const { palette } = colours;
  const shown = frame.nodes.filter((place) => radius[place] > 0);
  const layer = (wanted: (state: NodeState) => unknown, style: Styling, shape?: typeof circle, grow = 0): void => {
    const places = shown.filter((place) => wanted(scene.nodes[place]));
    paintAll(surface, places, style, (pen, place) =>
      (shape ?? symbols[scene.nodes[place].shape])(pen, x[place], y[place], radius[place] + grow),
    );
  };
  const { paper, ink, trouble } = palette;
  const outline = (place: number): number => (radius[place] > 8 ? 2 : radius[place] > 4 ? 1.5 : 1);
  const plain: Styling = (place) => ({
    fill: colours.nodes[place],
    ...(radius[place] > 3.5 && { stroke: paper, width: 1 }),
  });
  const hollow: Styling = (place) => ({ fill: paper, stroke: ink, width: outline(place) });
  const outlined: Styling = (place) => {
    const { shape, failed } = scene.nodes[place];
    return {
      fill: failed && shape === "source" ? paper : colours.nodes[place],
      stroke: ink,
      width: outline(place) * 0.75,
    };
  };
  const [actionWidth, actionGap] = frame.manyActions ? [1.25, 2.5] : [2, 4.5];

  layer(({ shape, open }) => shape !== "source" && shape !== "transformer" && !open, plain);
  layer(({ open }) => open, hollow, openSwitch);
  layer(({ shape }) => shape === "source", outlined);
  layer(({ shape, open }) => shape === "transformer" && !open, outlined);
  layer(({ locked }) => locked, { fill: paper, stroke: ink, width: 1.5 }, padlock);
  layer(({ action }) => action, { stroke: ink, width: actionWidth }, circle, actionGap);
  layer((state) => state.trouble === "cause", { stroke: trouble, width: 2 }, circle, 6);
  layer(({ failed }) => failed, { stroke: trouble, width: 3 }, cross);
  const selected = nodePlace(scene.layout, selection);
  if (selected >= 0) {
    const ring = { stroke: palette.accent, width: 2.5 };
    surface.path(ring, (pen) => circle(pen, x[selected], y[selected], radius[selected] + 8));
  }
}
