import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { solve } from "gridbalance";
import { tidySum } from "gridbalance/report";
import { expect, test } from "vitest";
import { examples } from "../src/app/examples.ts";
import { fromFragment, toFragment } from "../src/app/link.ts";
import { deserialize, serialize } from "../src/app/stored.ts";
import { studiedNetwork } from "../src/network/model/what-if.ts";
import { proofWords } from "../src/network/model/words.ts";
import { percentScaler } from "../src/shared/model/decimal.ts";
import { percent } from "../src/shared/model/words.ts";

const VERSION_1 = {
  format: "gridbalance-project",
  version: 1,
  name: "Pair",
  unit: "kW",
  network: {
    nodes: [
      { id: "a", type: "source", capacity: 8 },
      { id: "t", type: "switch" },
      { id: "b", type: "sink", demand: 2 },
    ],
    edges: [
      { from: "a", to: "b" },
      { from: "b", to: "t" },
    ],
  },
  settings: { objective: "max-min-load", epsilon: 0.01, sharing: "none", utilization: 0.9, ties: "choose" },
  demandPercent: 110,
  lost: ["t"],
  moment: { name: "noon", set: { b: { demand: 3 } } },
  reversed: [1],
};
const networkExamples = examples.filter(({ open }) => open().level === "network");
const linkTo = (text) => `#project=${deflateSync(text).toString("base64url")}`;

test("version 1 of the saved state and of the link stays readable", async () => {
  const { format, version, ...stored } = VERSION_1;
  const project = { level: "network", ...stored };
  expect(deserialize(JSON.stringify(VERSION_1))).toEqual(project);
  expect(await fromFragment(linkTo(JSON.stringify(VERSION_1)))).toEqual(project);
  expect(JSON.parse(serialize(project))).toEqual(VERSION_1);
});

test.each([
  ["network", { nodes: [], edges: [{ from: "a", to: "b" }] }],
  ["network", { nodes: [{ id: "a", type: "sink", demand: "2" }], edges: [] }],
  ["settings", { objective: "toString" }],
  ["demandPercent", -1],
  ["lost", "a"],
  ["moment", { name: "noon", set: { b: { demand: "x" } } }],
  ["reversed", {}],
])("a stored project with a bad %s is refused by name", (field, value) => {
  expect(() => deserialize(JSON.stringify({ ...VERSION_1, [field]: value }))).toThrow(`"${field}"`);
});

test("a link that unpacks to too much is refused", async () => {
  await expect(fromFragment(linkTo(" ".repeat(5_000_000)))).rejects.toThrow("too much data");
});

test.each(networkExamples)("$name is feasible, and fits a link unless it is the largest", async ({ name, open }) => {
  const project = open();
  expect((await solve(project.network, project.settings)).status).toBe("optimal");
  const fragment = await toFragment(project);
  expect(fragment && (await fromFragment(fragment))).toEqual(name === "Region" ? undefined : project);
});

test("scaling gives the decimal product", () => {
  const digits = fc.integer({ min: 0, max: 1e9 });
  const property = fc.property(digits, fc.nat(12), fc.nat(200), (whole, places, percent) => {
    expect(percentScaler(percent)(Number(`${whole}e-${places}`))).toBe(Number(`${whole * percent}e-${places + 2}`));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(tidySum([0.1, 0.2])).toBe(0.3);
});

test("a scaled demand that just fits is feasible", async () => {
  const nodes = [
    { id: "a", type: "source", capacity: 0.11 },
    { id: "b", type: "sink", demand: 0.1 },
  ];
  const network = studiedNetwork({ network: { nodes, edges: [{ from: "a", to: "b" }] }, demandPercent: 110, lost: [] });
  expect(await solve(network)).toMatchObject({ status: "optimal", value: 1 });
});

test("rounding never claims more than was proved", () => {
  expect(percent(1.00001)).toBe("over 100%");
  expect(proofWords({ status: "stopped", value: 0.7, bound: 0.68769 }, "min-max-load").proof).toBe(
    "Gap 1.3 points: nothing can beat 68.76%.",
  );
  expect(proofWords({ status: "within-epsilon", value: 0.6, bound: 0.60001 }, "max-min-load").proof).toBe(
    "Gap 0.001 points: nothing can beat 60.01%.",
  );
});
