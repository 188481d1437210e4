import { existsSync, readFileSync } from "node:fs";
import { solve } from "gridbalance";
import { percent } from "gridbalance/report";
import { describe, expect, test } from "vitest";
import { describeGap, shortPercent } from "../../src/cli/figures.ts";
import { figure, inProject, line, run, save } from "./support.ts";

const figureText = readFileSync(figure, "utf8");

test("reports the status, the sources and the tightest switches", async () => {
  const { stdout, stderr, status } = await run(["solve", figure, "--fractions"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^Highest load 70%, proved optimal\.\n/);
  expect(stdout).toContain("highest 7/10");
  expect(stdout).toMatch(/s1 +█{17}░{7} +70\.0% +70 of 100\n +s2 .* 50\.0%/);
  expect(stdout).toMatch(/Tightest switches and edges\n +w1 .* 100\.0% +60 of 60/);
  expect(stdout).not.toContain("--ties");
});

test("--json prints the SDK's result, for a network on standard input", async () => {
  const flags = ["--objective=min-load-reserve", "--epsilon", "0", "--time-limit", "1h", "--fractions", "--json"];
  const { stdout } = await run(["solve", "-", ...flags], { input: figureText });
  const options = { objective: "min-load-reserve", epsilon: 0, fractions: true };
  expect(JSON.parse(stdout)).toEqual(await solve(JSON.parse(figureText), options));
});

test("lists the switches to open, and points to --ties choose while ties are kept", async () => {
  expect((await run(["solve", save("line.json", line)])).stdout).toMatch(
    /stay open: bc\.[\s\S]*1 open tie was kept open.*--ties choose/,
  );
  const closed = { ...line, nodes: line.nodes.map((node) => ({ ...node, open: undefined })) };
  const { stdout } = await run(["solve", save("closed.json", closed), "--sharing", "none"]);
  expect(stdout).toMatch(/Switches to open\n +open +ab +between a and b/);
});

test("--ties choose reports the actions, and the loads before and after", async () => {
  const { stdout, status } = await run(["solve", save("line.json", line), "--ties", "choose", "--sharing", "none"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^Highest load 40%, proved optimal/)]);
  expect(stdout).toMatch(
    /As stored, the highest load is 70%\.[\s\S]*west .* 70\.0% → +40\.0%.*\n.*east .* 10\.0% → +40\.0%/,
  );
  expect(stdout).toMatch(/2 switching actions\n +open +ab .*\n +close +bc /);
  expect(stdout).not.toContain("--ties");
});

test("says when the chosen ties are not radial", async () => {
  const even = { ...line, nodes: line.nodes.map((node) => (node.id === "c" ? { ...node, demand: 4 } : node)) };
  const report = async (...flags) =>
    (await run(["solve", save("even.json", even), "--ties", "choose", ...flags])).stdout;
  expect(await report()).toMatch(/^Highest load 55%[\s\S]*two sides.*--sharing none/);
  expect(await report("--sharing", "none")).not.toContain("two sides");
});

test("does not offer --epsilon 0 to the method that refuses it", async () => {
  const { stdout } = await run([
    "solve",
    figure,
    "--method",
    "rounded-flow",
    "--objective",
    "max-min-load",
    "--epsilon",
    "0.1",
  ]);
  expect(stdout).toMatch(/a gap of .* A smaller --epsilon/);
});

test("shows where a MATPOWER source stands, and doubts a Pmax that is too small", async () => {
  const plain = readFileSync(inProject("sdk/test/formats/fixtures/matpower/plain.m"), "utf8");
  expect((await run(["solve", "-"], { input: plain })).stdout).toMatch(/gen 1 .* of 10 +at bus 1\n/);
  const { stdout } = await run(["solve", "-"], { input: `${plain}mpc.gen(1, 9) = 0.001;\nmpc.branch(:, 6) = 0;\n` });
  expect(stdout).toMatch(/^Infeasible[\s\S]*placeholder.*--source-capacity/);
});

test("explains an infeasible network, and exits with 1", async () => {
  const { stdout, status } = await run(["solve", save("line.json", line), "--source-capacity", "5"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Infeasible[\s\S]*"west"[\s\S]*140%[\s\S]*--ties choose/);
});

test("points to --ties choose on a closed loop", async () => {
  const looped = JSON.parse(figureText);
  looped.edges.push({ from: "p1", to: "p2" });
  const { stdout, stderr, status } = await run(["solve", save("loop.json", looped)]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/closed loop.*\nhint: .*--ties choose/);
  expect(stderr).not.toContain("set ties");
});

test("exits with 3 when a limit leaves no answer", async () => {
  const { stdout, status } = await run([
    "solve",
    figure,
    "--method",
    "rounded-flow",
    "--objective",
    "max-min-load",
    "--work-limit",
    "1",
  ]);
  expect([status, stdout]).toEqual([3, expect.stringContaining("before any answer")]);
});

test("never shows a figure as more settled than it is", () => {
  expect([percent(1.00004), percent(0.99996), percent(1), percent(0.00001)]).toEqual([
    "100.004%",
    "99.996%",
    "100.0%",
    "0.001%",
  ]);
  expect([0, 0.1, 1, 0.7632].map((load) => shortPercent(load))).toEqual(["0%", "10%", "100%", "76.32%"]);
  expect(describeGap({ value: 0.6, bound: 0.6000031 })).toEqual({ value: "60%", bound: "60.0004%", gap: "0.00031" });
  expect(describeGap({ value: 0.75, bound: 0.74239 })).toEqual({ value: "75%", bound: "74.23%", gap: "0.76" });
});

describe("real networks", () => {
  test.for([
    ["native/oberrhein-tied.json --sharing none", 0, /76\.32%, proved optimal/],
    ["pandapower/mv_oberrhein.json", 0, /ext_grid 1 .* 81\.1%.*\n.*ext_grid 0 .* 67\.4%/],
    ["matpower/case16ci.m", 1, /"gen 2" must deliver 15\.1, but its capacity is 10/],
    ["matpower/case16ci.m --ties choose --sharing none --source-capacity 15", 0, /90%, proved optimal/],
    ["matpower/case33bw.m", 0, /37\.15%/],
    ["pandapower/case33bw.json", 0, /37\.15%/],
    ["matpower/case118zh.m --source-capacity 30", 0, /75\.7%/],
  ])("solve %s", async ([command, status, report], { skip }) => {
    const [path, ...flags] = command.split(" ");
    const file = inProject(`../shared/networks/${path}`);
    skip(!existsSync(file), "../shared/networks is absent");
    expect(await run(["solve", file, ...flags])).toMatchObject({ status, stdout: expect.stringMatching(report) });
  });
});
