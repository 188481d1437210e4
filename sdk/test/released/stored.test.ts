// Opens the results and plans that each release saved for the files in cases/stored/.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { evaluate, plan, powerFlow } from "gridbalance";
import { readGrid, readNetwork, readOrientation, writePlan } from "gridbalance/formats";
import { describe, expect, test } from "vitest";
import { inProject, records, run } from "../cli/support.ts";
import { recordStored } from "./stored.ts";

const [files, fixtures] = ["cases/stored", "sdk/test/released/fixtures"].map(inProject);
const folderOf = (release) => join(fixtures, release, "stored");
if (process.env.RECORD_RELEASE) recordStored(inProject(""), files, folderOf(process.env.RECORD_RELEASE));

const open = (name) => [{ name, data: readFileSync(join(files, name)) }];
const outputs = (sources) => sources.map(({ id, output }) => [id, output]);

describe.each(readdirSync(fixtures))("what %s stored", (release) => {
  const saved = readdirSync(folderOf(release));
  const having = (ending) => saved.filter((name) => name.endsWith(ending)).map((name) => name.slice(0, -ending.length));
  const read = (name) => readFileSync(join(folderOf(release), name), "utf8");

  test("covers several files", () => expect(having(".kept.json").length).toBeGreaterThanOrEqual(8));

  test.each(having(".kept.json"))("evaluate takes the result for %s, and finds its outputs", async (name) => {
    const stored = JSON.parse(read(`${name}.kept.json`));
    const { feasible, sources } = await evaluate(readNetwork(open(name)).network, stored.orientation);
    expect([feasible, outputs(sources)]).toEqual([true, outputs(stored.sources)]);
  });

  test.each(having(".chosen.csv"))("the command takes the table for %s, and finds its outputs", async (name) => {
    const table = `${name}.chosen.csv`;
    const flags = ["--orientation", join(folderOf(release), table), "--sharing", "none", "--json"];
    const { status, stdout } = await run(["evaluate", join(files, name), ...flags]);
    const stored = records(read(table)).filter(({ kind }) => kind === "source");
    expect([status, outputs(JSON.parse(stdout).sources)]).toEqual([0, stored.map(({ id, flow }) => [id, flow])]);
  });

  for (const name of having(".plan.json")) {
    test(`the plan for ${name} still fits it`, async () => {
      const stored = JSON.parse(read(`${name}.plan.json`));
      const { grid } = readGrid(open(name));
      expect(stored.actions).not.toEqual([]);
      expect((await plan(grid, { maxActions: 0 })).fingerprint).toBe(stored.fingerprint);
      expect((await powerFlow(grid, { actions: stored.actions })).losses).toBeCloseTo(stored.after.losses, 9);
      // Workbooks are only read.
      if (name.endsWith(".xlsx")) return;
      expect(Buffer.from(writePlan(open(name), stored)[0].data).toString()).toBe(read(`${name}.planned`));
    });
  }
});

describe("a result for an earlier network of the file", () => {
  const storedFor = (name, ending) => readFileSync(join(folderOf("4cc1166"), `${name}.${ending}`), "utf8");
  const networkOf = (name) => readNetwork(open(name)).network;

  test("is carried over with a warning, which one that fits does not get", () => {
    const warningsOf = (name) => readOrientation(storedFor(name, "kept.json"), networkOf(name)).warnings;
    expect(warningsOf("edge-types.csv")).toEqual([expect.stringMatching(/arcs are carried over/)]);
    expect(warningsOf("network.json")).toEqual([]);
  });

  test("is called impracticable where it opens a branch that has no switch", async () => {
    const [name, network] = ["matpower-is-switch.m", networkOf("matpower-is-switch.m")];
    const table = storedFor(name, "chosen.csv");
    expect(readOrientation(table, network).warnings[1]).toMatch(/cannot be carried out.*"branch 2-3"/);
    const arcs = records(table).filter(({ kind }) => kind === "edge");
    await expect(evaluate(network, arcs)).rejects.toThrow(/opens "branch 2-3", where this network has no switch/);
  });

  test.each([
    ["lacks a source", (arcs) => arcs.slice(1), /no edge joins/],
    ["repeats an arc", (arcs) => [...arcs, { ...arcs[2], flow: 0 }], /no edge joins/],
    ["sends power to an unknown node", (arcs) => [...arcs, { from: "bus 1", to: "mill", flow: 1 }], /no edge joins/],
  ])("is refused if it %s", async (_, change, message) => {
    const name = "pandapower-no-switches.json";
    const { orientation } = JSON.parse(storedFor(name, "kept.json"));
    await expect(evaluate(networkOf(name), change(orientation))).rejects.toThrow(message);
  });

  test("is infeasible if it lacks the arc to a consumer", async () => {
    const name = "pandapower-no-switches.json";
    const arcs = JSON.parse(storedFor(name, "kept.json")).orientation.filter(({ to }) => to !== "bus 2");
    expect((await evaluate(networkOf(name), arcs)).violations).toMatchObject([{ kind: "not-fed", nodes: ["bus 2"] }]);
  });

  test("may lack spare buses, which a list of bare arcs may not", async () => {
    const name = "matpower-switch-table.m";
    const bare = JSON.parse(storedFor(name, "kept.json")).orientation.map(({ from, to }) => ({ from, to }));
    await expect(evaluate(networkOf(name), bare)).rejects.toMatchObject({ code: "invalid-orientation" });
  });

  test("opens for pandapower's case33bw.json", async ({ skip }) => {
    const paths = ["networks/pandapower/case33bw.json", "released/result-case33bw.json"];
    const [file, result] = paths.map((path) => inProject(`../shared/${path}`));
    skip(!existsSync(file) || !existsSync(result), "../shared/networks or ../shared/released is absent");
    const { status, stdout } = await run(["evaluate", file, "--orientation", result, "--json"]);
    expect([status, JSON.parse(stdout).maxLoad]).toEqual([0, 0.3715]);
  });
});

test.each([
  ["pandapower-line-out.json", /line that is out of service stays out.*: line 4\.$/],
  ["matpower-transformer-off.m", /stay out of service: branch 2-6\.$/],
])("what was a tie in %s stays out, with a warning", (name, warning) => {
  for (const read of [readNetwork, readGrid])
    expect(read(open(name)).warnings).toContainEqual(expect.stringMatching(warning));
});
