import { expect, test } from "vitest";
import { readProfiles } from "../../src/formats/index.ts";

const network = {
  nodes: [
    { id: "pv", type: "source", capacity: 5 },
    { id: "w", type: "switch" },
    { id: "bus 1", type: "sink", demand: 1, label: "Mill" },
    { id: "007", type: "sink", demand: 1 },
    { id: "__proto__", type: "sink", demand: 1 },
  ],
  edges: [],
};
const scenarios = [
  { name: "00:00", lost: ["pv"], set: { w: { capacity: 0 }, "bus 1": { demand: 1.25 } } },
  { name: "01:00", set: { pv: { capacity: 2.5 }, w: { capacity: 3 }, "bus 1": { demand: 0 } } },
];

test.each([
  "time,pv,w,bus 1\n00:00,0,0,1.250\n01:00,2.5,3,0\n",
  ",pv,w,bus 1,\n00:00,0,0,1.25,\n01:00,2.5,3,0,\n",
  Buffer.from(
    "\ufeffA winter day;;;\r\n\r\nDate/Time;PV; w ;mill\r\n00:00;0;0;1,250\r\n;;;\r\n01:00;2,5;3;0\r\n",
    "utf16le",
  ),
  "pv\tw\tBus_1\tTime\n0\t0\t1.25\t00:00\n2.5\t3\t0\t01:00",
])("reads %j", (input) => {
  expect(readProfiles(input, network)).toEqual({ scenarios, warnings: [] });
});

test("numbers the steps of a table without times, and keeps any id", () => {
  const [step] = readProfiles("007,__proto__\n4,5\n", network).scenarios;
  expect(JSON.stringify(step)).toBe('{"name":"step 1","set":{"007":{"demand":4},"__proto__":{"demand":5}}}');
});

test("a later cell can show that an earlier one has a thousands separator", () => {
  const { scenarios } = readProfiles("time;pv\n0;1.250\n1;2.500,5\n", network);
  expect(scenarios.map(({ set }) => set.pv.capacity)).toEqual([1250, 2500.5]);
});

test("says which columns it reads as no node", () => {
  expect(readProfiles("Stunde,pv,Notes\n1,2,cloudy\n", network)).toEqual({
    scenarios: [{ name: "1", set: { pv: { capacity: 2 } } }],
    warnings: [expect.stringMatching(/"Stunde".*the time/), expect.stringMatching(/left out: "Notes"/)],
  });
});

test("says that it leaves out a note beside the table", () => {
  expect(readProfiles("time,pv,\n1,2,cloudy\n", network).warnings).toEqual([
    expect.stringMatching(/no title.*"cloudy"/),
  ]);
});

test("counts negative demand as 0, and says so", () => {
  expect(readProfiles("bus 1\n-2\n-0.5\n", network)).toMatchObject({
    scenarios: [{ set: { "bus 1": { demand: 0 } } }, { set: { "bus 1": { demand: 0 } } }],
    warnings: [expect.stringMatching(/2 cells.*-2, for "bus 1" on line 2/)],
  });
});

test.each([
  ["time,pv,bus 9\n0,1,1", /Line 1: The column "bus 9" names no node/],
  ["bus 9,pv\n1,1", /Line 1: The column "bus 9" names no node/],
  ["time,bus 1,Mill\n0,1,1", /two columns for "bus 1"/],
  ["time,a,b\n0,1,1", /No header/],
  ["time,pv\n", /no time steps/],
  ["time,pv,w\n0,1,1\n1,,1", /Line 3: There is no value for "pv"/],
  ["time,pv,w\n0,1,1\n1,1", /Line 3: .*cut short/],
  ["time,pv\n0,1,5", /Line 2: This row has 3 cells/],
  ["time,pv,,w\n0,1,5,1", /Line 2: "5" stands in a column with no title/],
  ["time,pv\n0,off", /Line 2: "off" for "pv" is not a number/],
  ["time,pv\n0,-1", /Line 2: .*negative/],
  ["time;pv\n0;1,250", /Line 2: .*1\.25 or 1250/],
])("explains %j", (input, message) => {
  expect(() => readProfiles(input, network)).toThrow(message);
});
