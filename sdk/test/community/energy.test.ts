import { solve } from "gridbalance";
import { readNetwork, readOrientation, readProfiles, writeResultCsv } from "gridbalance/formats";
import { EnergySum, hoursPerStep } from "gridbalance/report";
import { describe, expect, test } from "vitest";
import { arcs } from "../support/networks.ts";

const network = {
  nodes: [
    { id: "grid", type: "source", capacity: 10 },
    { id: "shop", type: "sink", demand: 3 },
    { id: "house", type: "source", capacity: 4, demand: 1 },
  ],
  edges: arcs("grid>shop shop>house"),
};

test("a sum weighs each step by its hours, and leaves out those with no answer", async () => {
  const options = { backup: ["grid"], sharing: "free", trace: true };
  const energy = new EnergySum(network, options);
  const steps = [
    [{}, 0.5],
    [{ lost: ["house"], set: { house: { demand: 2 } } }, 2],
    [{ set: { shop: { demand: 99 } } }, 1],
  ];
  for (const [step, hours] of steps) energy.add(step, await solve(network, { ...options, ...step }), hours);
  energy.add({}, undefined);
  expect(energy.total()).toEqual({
    ...{ steps: 2, hours: 2.5, stepsLeftOut: 2, demand: 12, fromBackups: 10, localShare: 2 / 12 },
    members: [
      { id: "grid", isBackup: true, output: 10, demand: 0, given: 10, received: 0 },
      { id: "shop", isBackup: false, output: 0, demand: 7.5, given: 0, received: 7.5 },
      { id: "house", isBackup: false, output: 2, demand: 4.5, given: 1.5, received: 4 },
    ],
    supplies: [
      { source: "grid", sink: "shop", amount: 6 },
      { source: "house", sink: "shop", amount: 1.5 },
      { source: "grid", sink: "house", amount: 4 },
      { source: "house", sink: "house", amount: 0.5 },
    ],
  });
});

test("a sum refuses a backup that is no source, and hours that are no length", () => {
  expect(() => new EnergySum(network, { backup: ["shop"] })).toThrow(/"shop"/);
  expect(() => new EnergySum(network).add({}, undefined, NaN)).toThrow(/above 0/);
});

test.each([
  [["23:30", "23:45", "0:00"], 0.25],
  [["2025-03-30 00:00", "2025-03-30T02:00:00"], 2],
  [["2025-03-30T01:00+01:00", "2025-03-30T03:00+02:00"], 1],
  [["2025-01-31", "2025-02-01"], 24],
  [["21.06.2025 23:45", "22.06.2025 00:00"], 0.25],
  [["01/02/2025 23:30", "02/02/2025 00:00", "02/02/2025 00:30"], 0.5],
  [["2/1/2025 11:30 PM", "2/2/2025 12:00 AM", "2/2/2025 12:30 AM"], 0.5],
  [["30 Jun 2025 23:00", "1 July 2025 00:00"], 1],
  [["2025/06/21 11:00", "2025/06/21 11:15"], 0.25],
  [["6/30/2025", "7/1/2025"], 24],
  [["01/01/2025", "01/02/2025", "01/03/2025"], undefined],
  [["Monday 12:00", "Tuesday 13:00"], undefined],
  [[], undefined],
  [["00:00", "01:00", "03:00"], undefined],
  [["13:00", "12:00"], undefined],
  [["12:00"], undefined],
  [["1", "2", "3"], undefined],
])("steps at %j last %s hours", (names, hours) => {
  expect(hoursPerStep(names.map((name) => ({ name })))).toBe(hours);
});

describe("files", () => {
  test("a table gives a source a demand or a capacity of 0, and says so", () => {
    const table = "id,type,capacity,demand\ngrid,source,0,\nhouse,source,4,1\n\nfrom,to\ngrid,house\n";
    const { network, warnings } = readNetwork(table);
    expect(network.nodes).toEqual([
      { id: "grid", type: "source", capacity: 0 },
      { id: "house", type: "source", capacity: 4, demand: 1 },
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/give nothing.*"grid"/),
      expect.stringMatching(/consume.*"house"/),
    ]);
    expect(() => readNetwork(table.replace("4,1", ",1"))).toThrow(/"house" needs a capacity/);
  });

  test.each([
    "house,house demand\nday,3,2\nnight,0,5",
    "Demand of house,house.capacity\nday,2,3\nnight,5,0",
    "house (kW),house_demand (W)\nday,3,2000\nnight,0,5000",
  ])("a profile gives a source both values: %j", (table) => {
    expect(readProfiles(`time,${table}\n`, network).scenarios).toEqual([
      { name: "day", set: { house: { capacity: 3, demand: 2 } } },
      { name: "night", set: { house: { demand: 5 } }, lost: ["house"] },
    ]);
  });

  test("a factor scales a source's demand, and a bare name is pointed out as its capacity", () => {
    const { scenarios, warnings } = readProfiles("time,factor,house\nday,2,3\n", network);
    expect(scenarios[0].set).toEqual({ shop: { demand: 6 }, house: { demand: 2, capacity: 3 } });
    expect(warnings).toEqual([expect.stringMatching(/give a capacity.*"house"/)]);
  });

  test("a node's own name wins over the word demand, and a sink has no capacity", () => {
    const both = { ...network, nodes: [...network.nodes, { id: "house demand", type: "sink", demand: 1 }] };
    expect(readProfiles("time,house demand\nday,2\n", both).scenarios[0].set).toEqual({
      "house demand": { demand: 2 },
    });
    expect(() => readProfiles("time,shop capacity\nday,2\n", network)).toThrow(/"shop" is a sink/);
    expect(() => readProfiles("time,house,house capacity\nday,2,2\n", network)).toThrow(/two columns/);
  });

  test("a traced result's table has each demand and supply, and still reads as an orientation", async () => {
    const answer = await solve(network, { backup: ["grid"], trace: true });
    const csv = writeResultCsv(network, answer);
    expect(csv).toContain("\nsink,house,,,,1,");
    expect(csv).toContain("\nsupply,,,house,shop,3,");
    for (const table of [csv, csv.replaceAll("supply", "Supply")]) {
      expect(readOrientation(table, network).orientation).toMatchObject(arcs("shop>grid house>shop"));
    }
  });
});
