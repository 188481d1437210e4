import { plan, solve } from "gridbalance";
import { expect, test } from "vitest";
import { families } from "../../tools/families.mjs";
import { examples } from "../src/app/examples.ts";
import { drawingOf } from "../src/grid/model/drawing.ts";
import { gridLayoutOf } from "../src/grid/picture/layout.ts";
import { gridSceneOf } from "../src/grid/picture/scene.ts";
import { networkLayoutOf } from "../src/network/picture/layout.ts";
import { networkSceneOf } from "../src/network/picture/scene.ts";
import { coloursOf } from "../src/shared/picture/colours.ts";
import { cameraOn, frameOf } from "../src/shared/picture/frame.ts";
import { paint } from "../src/shared/picture/paint.ts";
import { light } from "../src/shared/picture/palette.ts";

async function solvedScene(project) {
  const { network, settings, grid } = project;
  if (grid) {
    const planned = await plan(grid);
    const stage = { plan: planned, done: planned.actions.length, flow: planned.after, isPicked: false };
    const drawing = drawingOf(grid);
    return gridSceneOf(drawing, gridLayoutOf(drawing), project, stage);
  }
  const solution = await solve(network, settings);
  return networkSceneOf(networkLayoutOf(network), project, { kind: "solved", solution, project, network });
}

test.each(["feeder", "bushy", "path", "community"])("the tidy layout gives each node of a %s its own place", (name) => {
  const { room } = networkLayoutOf(families[name](10_000));
  expect(room.every((distance) => distance > 0 && Number.isFinite(distance))).toBe(true);
});

test("coordinates are kept, north up, and nodes without a place of their own get one", () => {
  const sink = (id, x, y) => ({ id, type: "sink", demand: 1, x, y });
  const { x, y, room } = networkLayoutOf({
    nodes: [sink("a", 0, 0), sink("b", 400, 300), sink("between"), sink("on b", 400, 300), sink("island")],
    edges: [
      { from: "a", to: "between" },
      { from: "between", to: "b" },
      { from: "b", to: "on b" },
    ],
  });
  expect((y[1] - y[0]) / (x[1] - x[0])).toBe(-0.75);
  expect([x[2], y[2]]).toEqual([(x[0] + x[1]) / 2, (y[0] + y[1]) / 2]);
  expect(room.every((distance) => distance > 0)).toBe(true);
});

test.each(examples)("no two labels of $name overlap, at any zoom", async ({ open }) => {
  const scene = await solvedScene(open());
  for (const zoom of [0.5, 1, 3, 12, 30]) {
    const boxes = [];
    const measure = (text, { size }) => text.length * size * 0.55;
    const text = (words, x, y, style) => boxes.push([x, y - style.size, x + measure(words, style), y]);
    const box = { left: 400 - 350 * zoom, top: 300 - 250 * zoom, width: 700 * zoom, height: 500 * zoom };
    const frame = frameOf(scene, cameraOn(scene.layout, box), 800, 600);
    paint({ path() {}, text, measure }, frame, { colours: coloursOf(scene, light, "loading") });
    if (zoom === 1) expect(boxes.length).toBeGreaterThan(5);
    const overlap = (a, b) => a !== b && a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  }
});

test("a node takes the colour of the one source that supplies it", async () => {
  const scene = await solvedScene(examples[0].open());
  const { nodes } = coloursOf(scene, light, "area");
  const colourOf = (id) => nodes[scene.layout.placeOf.get(id)];
  expect(["s1", "p1", "s2", "p2"].map(colourOf)).toEqual([
    light.areas[0],
    light.areas[0],
    light.areas[1],
    light.unrated,
  ]);
});
