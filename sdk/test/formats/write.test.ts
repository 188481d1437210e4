import { expect, test } from "vitest";
import { writeCsv, writeResultCsv } from "../../src/formats/index.ts";

test.each([
  ["=1+1", "'=1+1"],
  ["+A1", "'+A1"],
  ["-2", "'-2"],
  ["@SUM(A1)", "'@SUM(A1)"],
  [" =1", "' =1"],
  ["\tx", '"\'\tx"'],
  ["a;=1", '"a;\'=1"'],
  ['say "hi", twice', '"say ""hi"", twice"'],
  ["a-b=c", "a-b=c"],
  [-2, "-2"],
  [undefined, ""],
])("writes %j as %j", (cell, text) => {
  expect(writeCsv([[cell, 1]])).toBe(`${text},1\n`);
});

const network = {
  nodes: [
    { id: "s", type: "source", capacity: 4, label: "=evil()" },
    { id: "w", type: "switch", capacity: 3 },
    { id: "p", type: "sink", demand: 0.3 },
  ],
  edges: [
    { from: "w", to: "s" },
    { from: "w", to: "p", capacity: 0.6 },
  ],
};

test("writes a row for each node and edge of a result", () => {
  const result = {
    sources: [{ id: "s", output: 0.3, load: 0.075 }],
    switches: [{ id: "w", flow: 0.3, open: false }],
    orientation: [
      { from: "s", to: "w", flow: 0.3 },
      { from: "w", to: "p", flow: 0.3 },
    ],
    actions: [{ id: "w", action: "close" }],
  };
  expect(writeResultCsv(network, result).split("\n")).toEqual([
    "kind,id,label,from,to,flow,capacity,load,state,action",
    "source,s,'=evil(),,,0.3,4,0.075,,",
    "switch,w,,,,0.3,3,0.1,closed,close",
    "sink,p,,,,0.3,,,,",
    "edge,,,s,w,0.3,,,,",
    "edge,,,w,p,0.3,0.6,0.5,,",
    "",
  ]);
});

test("refuses a result without flows", () => {
  expect(() => writeResultCsv(network, { status: "unknown" })).toThrow(/no flows/);
});
