import { powerFlow } from "gridbalance";
import { reword } from "gridbalance/report";
import { expect, test } from "vitest";
import { fromFragment, toFragment } from "../src/app/link.ts";
import { deserialize, serialize } from "../src/app/stored.ts";
import { drawingOf } from "../src/grid/model/drawing.ts";
import { feedsOf } from "../src/grid/model/feeders.ts";
import { termsOf } from "../src/grid/model/words.ts";
import { gridLayoutOf } from "../src/grid/picture/layout.ts";

const GRID = {
  format: "gridbalance-grid",
  version: 1,
  buses: [{ id: "1", kv: 110 }, ...["2", "3", "bus 2"].map((id) => ({ id, kv: 20 }))],
  branches: [
    { id: "1", type: "transformer", from: "1", to: "2", x: 1 },
    { id: "2", label: "Cable", from: "2", to: "3", r: 3, x: 4 },
    { id: "twin", label: "Spare", from: "3", to: "2", r: 3, x: 4, switches: [{ id: "S", open: true }] },
  ],
  sources: [{ id: "grid", bus: "1" }],
  loads: [{ id: "a", bus: "3", p: 1 }],
};

const VERSION_2 = {
  format: "gridbalance-project",
  version: 2,
  name: "Small",
  unit: "MW",
  grid: {
    data: GRID,
    model: "grid",
    settings: {
      objective: "min-losses",
      outageObjective: "min-max-loading",
      maxActions: 2,
      minVoltage: 0.95,
      maxVoltage: 1.05,
      utilization: 1.2,
      fixed: ["twin"],
    },
    original: { files: [{ name: "small.csv", base64: "YQ==" }], options: { nominalVoltage: 20 } },
  },
  settings: { objective: "min-max-load", epsilon: 0.001, sharing: "none", utilization: 1, ties: "keep" },
  demandPercent: 110,
  lost: ["2"],
};

test("version 2 of the saved state stays readable, and a link leaves the user's file behind", async () => {
  const project = deserialize(JSON.stringify(VERSION_2));
  expect(JSON.parse(serialize(project))).toEqual(VERSION_2);
  const linked = await fromFragment(await toFragment(project));
  expect(JSON.parse(serialize(linked))).toEqual({ ...VERSION_2, grid: { ...VERSION_2.grid, original: undefined } });
});

test("a grid in the paper's model is a network, and is stored with its grid", () => {
  const network = { nodes: [{ id: "a", type: "source", capacity: 1 }], edges: [] };
  const stored = { ...VERSION_2, network, grid: { ...VERSION_2.grid, model: "paper", isEdited: true } };
  const project = deserialize(JSON.stringify(stored));
  expect(project.level).toBe("network");
  expect(JSON.parse(serialize(project))).toEqual(stored);
});

test.each([
  ["grid.data", { data: { ...GRID, sources: [{ id: "grid", bus: "nowhere" }] } }],
  ["grid.data", { data: { ...GRID, loads: [{ id: "a", bus: "3", p: "1" }] } }],
  ["grid.model", { model: "other" }],
  ["grid.settings", { settings: { objective: "toString" } }],
  ["grid.settings", { settings: { fixed: ["nothing"] } }],
  ["grid.original", { original: { files: [], options: {} } }],
  ["network", { model: "paper" }],
])("a stored grid with a bad %s is refused by name", (field, changes) => {
  const stored = { ...VERSION_2, grid: { ...VERSION_2.grid, ...changes } };
  expect(() => deserialize(JSON.stringify(stored))).toThrow(`"${field}"`);
});

test("a bus and a branch of one id, and branches in parallel, each get their own node and place", () => {
  expect(new Set(drawingOf(GRID).elements.map(({ id }) => id)).size).toBe(8);
  const { x, y } = gridLayoutOf(drawingOf(GRID));
  expect(new Set([...x.keys()].map((place) => `${x[place]} ${y[place]}`)).size).toBe(8);
});

test("a feeder is measured from its transformer, and a dark bus has no feed", async () => {
  const transformer = GRID.buses.length;
  expect(feedsOf(drawingOf(GRID), await powerFlow(GRID)).slice(1)).toEqual([
    { distance: 0, area: transformer },
    { parent: 1, distance: 5, area: transformer },
    undefined,
  ]);
});

test("messages name the page's controls, not the SDK's options", () => {
  const message = '"twin" and "2" are busy. Raise `maxActions`, or set `objective` to min-losses.';
  const note = { message, option: "objective", choice: "min-losses", advice: "set `objective` to min-losses" };
  expect(reword(note, termsOf(drawingOf(GRID)))).toBe(
    '"Spare" and "2" are busy. Raise "Most actions", or choose "Lower the losses".',
  );
});
