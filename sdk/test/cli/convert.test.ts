import { readFileSync } from "node:fs";
import { readNetwork } from "gridbalance/formats";
import { expect, test } from "vitest";
import { inProject, line, run } from "./support.ts";

const fixture = (path) => inProject(`sdk/test/formats/fixtures/${path}`);

test("prints the network, and keeps the warnings apart", async () => {
  const file = fixture("pandapower/loops.json");
  const { network, warnings } = readNetwork(readFileSync(file));
  const { stdout, stderr, status } = await run(["convert", file]);
  expect([status, JSON.parse(stdout), stderr]).toEqual([
    0,
    network,
    warnings.map((text) => `warning: ${text}\n`).join(""),
  ]);
  expect((await run(["convert", file, "--quiet"])).stderr).toBe("");
});

test("passes the reader's options on", async () => {
  const files = ["edges.csv", "nodes-ambiguous.csv"].map((name) => fixture(`tables/${name}`));
  const { stdout } = await run(["convert", ...files, "--decimal", "comma", "--format", "csv"]);
  expect(JSON.parse(stdout).nodes[0].capacity).toBe(1500);
});

test("checks our own JSON, and keeps the user's keys", async () => {
  const own = { title: "Mine", ...line };
  expect(JSON.parse((await run(["convert", "-"], { input: JSON.stringify(own) })).stdout)).toEqual(own);
  const bad = await run(["convert", "-"], { input: JSON.stringify(own).replace('"demand":3', '"demand":-3') });
  expect(bad).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("nodes[3].demand") });
});
