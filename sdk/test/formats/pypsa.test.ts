import { plan, powerFlow } from "gridbalance";
import { expect, test } from "vitest";
import { plannedFiles, readGrid, readNetwork, writePlan } from "../../src/formats/index.ts";
import { files, workbook } from "./layouts.ts";
import { failure } from "./support.ts";

const TABLES = {
  buses: "name,v_nom,v_mag_pu_set\nhigh,100.0,1.02\na,10.0,1.0\nb,10.0,1.01\n7,10.0,1.0\n",
  lines: "name,bus0,bus1,x,r,s_nom\nL1,a,b,0.3,0.5,9.0\nL2,b,7,0.8,1.5,9.0\nL3,a,7,0.6,1.0,9.0\n",
  transformers: "name,bus0,bus1,x,s_nom\nT,high,a,0.1,20.0\n",
  loads: "name,bus,p_set,q_set\nmill,b,0.9,0.4\nfarm,7,0.6,0.3\n",
  generators: "name,bus,control\ngrid,high,Slack\n",
};
const BESIDE = {
  network: "name,_multi_invest,pypsa_version,srid\nUnnamed Network,0,1.2.4,4326\n",
  snapshots: ",snapshot,objective,stores,generators\n0,now,1,1,1\n",
  "buses-v_mag_pu": ",high,a,b,7\n0,1.02,1.0,1.0,1.0\n",
};
const exported = (tables = {}) => [...files({ ...TABLES, ...BESIDE, ...tables }), { name: "meta.json", data: "{}" }];
const gridOf = (tables = {}) => readGrid(exported(tables)).grid;
const transformer = (titles, cells) =>
  gridOf({ transformers: `name,bus0,bus1,x,s_nom,${titles}\nT,high,a,0.1,20.0,${cells}\n` }).branches[3];

test("a whole folder gives the grid that its five tables give alone", async () => {
  const [whole, some] = [gridOf(), readGrid(files(TABLES)).grid];
  expect(await powerFlow(whole)).toEqual(await powerFlow(some));
  expect((await plan(whole)).fingerprint).toBe((await plan(some)).fingerprint);
  expect(readNetwork(exported()).format).toBe("csv");
});

test("so does a workbook", () => {
  const rowsOf = (text) => text.split("\n").map((line) => line.split(","));
  const sheets = Object.entries({ ...TABLES, ...BESIDE }).map(([name, text]) => [name, rowsOf(text)]);
  expect(readGrid(workbook(Object.fromEntries(sheets))).grid).toEqual(gridOf());
});

test("the columns that a power flow adds change nothing", () => {
  const lines = TABLES.lines.replace("s_nom", "s_nom,x_pu,r_pu,sub_network").replaceAll("9.0", "9.0,0.003,0.005,0");
  expect(gridOf({ lines })).toEqual(gridOf());
});

test("titles may be retyped", () => {
  expect(gridOf({ lines: TABLES.lines.replace("s_nom", "S Nom") })).toEqual(gridOf());
});

test("a transformer is a T circuit unless it says otherwise", () => {
  // One per unit is 5 Ω. The T's factor is 1 + (0.1j × −0.4j) / 4.
  expect(transformer("b,model", "-0.4,pi")).toMatchObject({ x: 0.5, b: -80_000 });
  expect(transformer("b", "-0.4")).toMatchObject({ x: 0.505, b: expect.closeTo(-80_000 / 1.01, 6) });
});

test("a tap may be at either side", () => {
  expect(transformer("tap_ratio,phase_shift", "1.25,30")).toMatchObject({ x: 0.5, ratio: 1.25, shift: 30 });
  expect(transformer("tap_ratio,tap_side", "1.25,1")).toMatchObject({ x: 0.78125, ratio: 0.8 });
});

test("conductances, shunts and storage count", () => {
  const { branches, shunts, generators } = gridOf({
    lines: "name,bus0,bus1,x,g\nL1,a,b,0.3,2e-05\n",
    shunt_impedances: "name,bus,g,b\nC,b,0.0001,0.002\n",
    storage_units: "name,bus,p_set\nS,b,-0.5\n",
  });
  expect(branches[0].g).toBe(20);
  expect(shunts).toMatchObject([{ bus: "b", p: 0.01, q: -0.2 }]);
  expect(generators).toMatchObject([{ bus: "b", p: -0.5 }]);
});

test("only the slack is a grid connection, whatever else stands on its bus", () => {
  const grid = gridOf({ generators: "name,bus,control,p_set\nsun,high,PQ,2\ngrid,high,Slack,\ngas,b,PV,1\n" });
  expect(grid.sources).toEqual([{ id: "gen 2", label: "grid", bus: "high", voltage: 1.02 }]);
  expect(grid.generators.map(({ p, voltage }) => [p, voltage])).toEqual([
    [2, undefined],
    [1, 1.01],
  ]);
});

test.each([
  [{ generators: "name,bus\nfirst,high\nsecond,b\n" }, /the first is the grid connection.*"first"/],
  [{ generators: "name,bus,control\none,high,Slack\ntwo,b,Slack\n" }, /PyPSA keeps one in each island/],
  [{ lines: "name,bus0,bus1,x,status\nL1,a,b,1,0\n" }, /"status" is not PyPSA's/],
  [{ links: "name,bus0,bus1\nDC,a,b\n" }, /Links are left out: "DC"/],
  [{ "loads-p_set": ",mill\n0,1.5\n" }, /vary with time.*loads-p_set\.csv/],
])("%j gets a warning", (tables, warning) => {
  expect(readGrid(exported(tables)).warnings.join("\n")).toMatch(warning);
});

test.each([
  [{ lines: "name,bus0,bus1,type,length\nL1,a,b,NAYY 4x50 SE,2\n" }, /line 2: .*calculate_dependent_values/],
  [{ transformers: "name,bus0,bus1,x\nT,high,a,0.1\n" }, /line 2: .*needs its s_nom/],
  [{ loads: "name,bus,p_set\nmill,c,1\n" }, /"c" in the column "bus" is not in the table of buses/],
  [{ buses: "name\na\na\n" }, /line 3: .*twice/],
  [{ generators: "name,bus,active\ngrid,high,False\n" }, /no active generator/],
])("%j is refused", (tables, message) => {
  expect(failure(() => gridOf(tables)).message).toMatch(message);
});

test("a plan is written into the column that PyPSA reads", async () => {
  const opened = await plan(gridOf(), { objective: "min-losses" });
  const [{ name, data }] = plannedFiles(exported(), opened);
  expect(name).toBe("lines.csv");
  expect(data).toBe(
    "name,bus0,bus1,x,r,s_nom,active\nL1,a,b,0.3,0.5,9.0,True\nL2,b,7,0.8,1.5,9.0,False\nL3,a,7,0.6,1.0,9.0,True\n",
  );

  const radial = exported({ lines: data });
  const { grid } = readGrid(radial);
  expect(plannedFiles(radial, await plan(grid, { maxActions: 0 }))).toEqual([{ name, data }]);
  const [restored] = plannedFiles(radial, await plan(grid, { lost: ["branch a-7"] }));
  expect(restored.data.match(/True|False/g)).toEqual(["True", "True", "False"]);
  const dark = await plan(grid, { maxActions: 0 });
  expect(failure(() => writePlan(radial, { ...dark, lost: ["gen 1"] })).message).toMatch(/another generator/);
});
