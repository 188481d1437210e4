import { expect, test } from "vitest";
import { readOrientation } from "../../src/formats/index.ts";
import { figure1 } from "../support/networks.ts";

test.each(['[{ "from": "s1", "to": "p3" }]', "from;to\ns1;p3\n"])("reads the arcs of %j", (text) => {
  expect(readOrientation(text, figure1())).toEqual({
    network: figure1(),
    orientation: [{ from: "s1", to: "p3" }],
    warnings: [],
  });
});

test("refuses what is no network", () => {
  expect(() => readOrientation("[]", undefined)).toThrow(/^The network must be an object with nodes and edges/);
});
