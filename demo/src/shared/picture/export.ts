import { bandsOf, type Colours } from "./colours.ts";
import { cameraOn, frameOf } from "./frame.ts";
import { extent } from "./graph.ts";
import { paint } from "./paint.ts";
import type { Scene } from "./scene.ts";
import { svgSurface } from "./surface.ts";

const [SIDE, ABOVE, BELOW] = [130, 110, 100];
/** The picture grows until its nodes are this far apart, within these sizes. */
const [SPACING, MIN_SIZE, MAX_SIZE] = [64, 700, 3000];
const KEY_TITLES = { loading: "Loading", voltage: "Voltage, pu", area: "Coloured by supply area" };

/** The whole network as an SVG file, with a title and a key. */
export function toSvg(scene: Scene, colours: Colours, title: string): string {
  const { layout } = scene;
  const { palette } = colours;
  const [across, down] = [extent(layout.x), extent(layout.y)].map(([low, high]) => high - low);
  const longest = Math.max(across, down, layout.spacing);
  const scale = Math.min(MAX_SIZE, Math.max(MIN_SIZE, (longest / layout.spacing) * SPACING)) / longest;
  const box = { left: SIDE, top: ABOVE, width: Math.max(across * scale, MIN_SIZE), height: down * scale + 1 };
  const [width, height] = [Math.ceil(box.width + 2 * SIDE), Math.ceil(box.height + ABOVE + BELOW)];
  const surface = svgSurface(width, height, title);
  const covered = [0, height - 44].map((top) => ({ left: 0, top, width, height: 44 }));
  paint(surface, frameOf(scene, cameraOn(layout, box), width, height), { colours, covered });

  surface.text(title, 24, 34, { colour: palette.ink, size: 16, bold: true });
  const key = { colour: palette.muted, size: 12 };
  surface.text(KEY_TITLES[colours.by], 24, height - 20, key);
  bandsOf(colours).forEach(({ words, colour }, band) => {
    const left = 100 + band * 80;
    surface.path({ fill: colour }, (pen) => pen.rect(left, height - 28, 18, 7));
    surface.text(words, left + 24, height - 20, key);
  });
  return surface.markup();
}
