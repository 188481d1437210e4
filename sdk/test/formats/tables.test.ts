import { describe, expect, test } from "vitest";
import { readNetwork } from "../../src/formats/index.ts";
import { edgeOf, fixture, nodeOf, readFixture } from "./support.ts";

const expected = {
  nodes: [
    { id: "S1", type: "source", capacity: 1500, label: "Süd €" },
    { id: "W", type: "switch", capacity: 2.5 },
    { id: "T", type: "switch", open: true },
    { id: "007", type: "sink", demand: 1.25, label: "Mill, old" },
  ],
  edges: [
    { from: "S1", to: "W" },
    { from: "W", to: "007", capacity: 0.5 },
    { from: "007", to: "T" },
    { from: "T", to: "S1" },
  ],
};
const edges = fixture("tables/edges.csv");
const read = (nodes, links = "from,to\ns,p\n", options = {}) =>
  readNetwork(
    [
      { name: "nodes.csv", data: nodes },
      { name: "edges.csv", data: links },
    ],
    options,
  );
const pair = "id,type,capacity,demand\ns,source,5,\np,sink,,1\n";

test.each([
  ["nodes.csv"],
  ["nodes-bom-crlf.csv"],
  ["nodes-utf16.txt"],
  ["nodes-utf16-unmarked.txt"],
  ["nodes-semicolons.csv"],
  ["nodes-synonyms.csv"],
  ["nodes-windows-1252.csv", /Windows-1252.*Süd/],
  ["nodes-title.csv", /totals are left out: line 11/],
])("reads %s, in either order", (name, warning?) => {
  const warnings = warning ? [expect.stringMatching(warning)] : [];
  const nodes = fixture(`tables/${name}`);
  expect(readNetwork([nodes, edges])).toEqual({ network: expected, format: "csv", warnings });
  expect(readNetwork([edges, nodes]).network).toEqual(expected);
});

test("reads both tables from one file", () => {
  expect(readFixture("tables/both.csv").network).toEqual(expected);
});

test("takes the name of another code page", () => {
  const nodes = Buffer.from("id,type,value,label\ns,source,5,\xa3\xf3d\x9f\np,load,1,\n", "latin1");
  const result = read(nodes, undefined, { encoding: "windows-1250" });
  expect([nodeOf(result, "s").label, result.warnings]).toEqual(["Łódź", []]);
});

describe("numbers", () => {
  const demandOf = (delimiter, capacity, demand, options?) => {
    const rows = [
      ["id", "type", "value"],
      ["s", "source", `"${capacity}"`],
      ["p", "sink", `"${demand}"`],
    ];
    return nodeOf(read(rows.map((row) => row.join(delimiter)).join("\n"), undefined, options), "p").demand;
  };

  test.each([
    [",", "5", "1.250", 1.25],
    [";", "0,5", "1,250", 1.25],
    ["\t", "0.5", "1.250", 1.25],
    [";", "5", "0,250", 0.25],
    [";", "5", "1234,567", 1234.567],
    [";", "1.000.000", "1.250", 1250],
    [",", "1,000.5", "1,250", 1250],
    [";", "5", "1\u00a0250,5", 1250.5],
    [";", "5", "1'250.5", 1250.5],
    [";", "5", "1,25E+03", 1250],
    [",", "5", "1,25,000.5", 125000.5],
  ])("with %j between cells and %s nearby, %s is %d", (delimiter, capacity, demand, value) => {
    expect(demandOf(delimiter, capacity, demand)).toBe(value);
  });

  test.each([
    [";", "5", "1,250"],
    [";", "5", "1.250"],
    ["\t", "5", "1.250"],
    [",", "5", "1,250"],
    [",", "0.5", "1,250"],
    [";", "0,5", "1.250"],
  ])("with %j between cells and %s nearby, %s is not guessed", (delimiter, capacity, demand) => {
    expect(() => demandOf(delimiter, capacity, demand)).toThrow(/line 3: .* could mean 1\.25 or 1250.*decimal/);
  });

  test("the option decimal settles the doubt", () => {
    const files = [fixture("tables/nodes-ambiguous.csv"), edges];
    expect(() => readNetwork(files)).toThrow(/line 2: "1.500" could mean 1.5 or 1500/);
    expect(nodeOf(readNetwork(files, { decimal: "comma" }), "S1").capacity).toBe(1500);
    expect(nodeOf(readNetwork(files, { decimal: "point" }), "S1").capacity).toBe(1.5);
  });

  test.each(["0x10", "1e999", "1.2.3", "12 34", "5%", "#REF!", "NaN", "5 kW", "-1"])("refuses %s", (demand) => {
    expect(() => demandOf(",", "5", demand)).toThrow(/nodes\.csv, line 3: .* in the column "value"/);
  });
});

test("converts columns whose units differ", () => {
  const result = read("id,type,capacity [MVA],demand_kw\ns,source,5,\np,sink,,300\n");
  expect([nodeOf(result, "s").capacity, nodeOf(result, "p").demand]).toEqual([5, 0.3]);
  expect(result.warnings).toEqual([expect.stringContaining("MW")]);
});

test("merges parallel edges, and turns an open edge into a tie", () => {
  const result = read(pair, "source,target,rating,status\ns,p,0.1,closed\np,s,0.2,\ns,p,4,open\n");
  expect(edgeOf(result, "s", "p").capacity).toBe(0.3);
  expect(nodeOf(result, "s-p")).toEqual({ id: "s-p", type: "switch", capacity: 4, open: true });
  expect(result.warnings).toEqual([expect.stringContaining("Parallel"), expect.stringContaining('"switchable"')]);
});

test.each([
  "id,from,to,type\nL1,s,p,Breaker\nL2,p,q,cable NA2XS2Y\nL3,q,s,tie\n",
  "id,from,to,switchable,open\nL1,s,p,yes,no\nL2,p,q,no,no\nL3,q,s,yes,yes\n",
])("an edge can be a closed switch, in %j", (links) => {
  const { network, warnings } = read(`${pair}q,sink,,2\n`, links);
  expect([network.nodes.slice(3), network.edges.length, warnings]).toEqual([
    [
      { id: "L1", type: "switch" },
      { id: "L3", type: "switch", open: true },
    ],
    5,
    [],
  ]);
});

test.each([
  "capacity (MW),demand (in kW)",
  "capacity (MWp),demand [kW el]",
  "Capacity (megawatts),Demand (kVA peak)",
  "capacityMW,demandKW",
  "capacity_mw,demand_kw\n--,----,-,-",
  "capacity,demand\n,,MW,kW",
  "capacity,demand\n[-],[-],[MVA],[kW]",
])("finds the units in %j", (titles) => {
  const result = read(`id,type,${titles}\ns,source,5,\np,sink,,300\n`);
  expect([nodeOf(result, "s").capacity, nodeOf(result, "p").demand]).toEqual([5, 0.3]);
});

test("names the cells that have no title over them, but not the numbers of the rows", () => {
  expect(read(pair, ",from,to,\n0,s,p,40\n").warnings).toEqual([
    expect.stringMatching(/no title.*: "40" on line 2\.$/),
  ]);
});

test("a no-break space in an id is a space", () => {
  expect(read(`${pair}bus 1,sink,,1\n`, "from,to\ns,bus\u00a01\n").network.edges).toEqual([{ from: "s", to: "bus 1" }]);
});

test("names the columns that it leaves out", () => {
  expect(read(pair, "from,to,length\ns,p,3\n").warnings).toEqual([expect.stringMatching(/edges\.csv.*"length"/)]);
});

test.each([
  [`${pair}s,sink,,1\n`, undefined, /nodes\.csv, line 4: The id "s" is used a second time/],
  [`${pair}"a\nb",sink,,1\nq,pump,,1\n`, undefined, /line 6: "pump" .* not a known type/],
  [`${pair}q,sink,,\n`, undefined, /line 4: The sink "q" needs a number/],
  [`${pair}q,source,,\n`, undefined, /line 4: The source "q" needs a capacity/],
  [`${pair}q,switch,3,2\n`, undefined, /line 4: .*cannot have a demand/],
  [`${pair}q,sink,,1,5\n`, undefined, /line 4: This row has 5 cells/],
  [`${pair}"q,sink,,1\n`, undefined, /line 4: A quote .* never closed/],
  [`${pair}w,switch`, undefined, /line 4: .*cut short/],
  [pair.replace("capacity", "capacty"), undefined, /line 1: .*Did you mean "capacity"/],
  [pair.replace("capacity", "rating (A)"), undefined, /line 1: .*not in a unit of power/],
  [pair.replace("demand", "demand (kWh/a)"), undefined, /line 1: .*not in a unit of power/],
  [pair.replace("demand", "demand\n,,[A],kW"), undefined, /line 2: .*"capacity" is not in a unit of power/],
  [pair.replace("demand", "demand_mw\n,,,kW"), undefined, /line 2: .*second unit/],
  [pair, "from,to,type\ns,p,swich\n", /line 2: "swich" .* misspelt "switch"/],
  [pair.replace("capacity", "load"), undefined, /line 1: .*both give the demand/],
  ["id,type\n", undefined, /no rows/],
  [`${pair}007,sink,,1\n`, "from,to\ns,p\np,7\n", /edges\.csv, line 3: "7" .* though "007" is/],
  [pair, "from,to\ns,s\n", /line 2: .*itself/],
  [pair, pair, /Give the table of edges too/],
])("explains the fault in %j", (nodes, links, message) => {
  expect(() => read(nodes, links)).toThrow(message);
});
