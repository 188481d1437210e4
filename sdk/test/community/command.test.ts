import { readFileSync } from "node:fs";
import { solve } from "gridbalance";
import { describe, expect, test } from "vitest";
import { families } from "../../../tools/families.mjs";
import { figure, inProject, json, records, run, save, town } from "../cli/support.ts";
import { arcs } from "../support/networks.ts";
import { streets, sum, unequalPair } from "./support.ts";

const [community, day] = ["cases/community.json", "cases/community-day.csv"].map(inProject);
const pair = save("pair.json", unequalPair());
const report = async (...args) => (await run(args)).stdout;

test("the flags give the SDK's options, also for ids with commas and dots", async () => {
  const network = JSON.parse(JSON.stringify(streets()).replaceAll('"busbar"', '"bus, 0.4 kV"'));
  const flags = [
    ...["--backup", "grid", "--refine", "--fix", "grid,bus, 0.4 kV", "--lost", "Ash 2 roof", "--trace-to", "Ash 1"],
    ...["--set", "Ash 1=4", "--set", "Ash 6 roof=9", "--set", "Ash 6 roof.demand=1", "--set", "bus, 0.4 kV=200"],
  ];
  expect(await json(["solve", save("commas.json", network), ...flags])).toEqual(
    await solve(network, {
      ...{ backup: ["grid"], refine: true, fixed: [{ from: "grid", to: "bus, 0.4 kV" }], lost: ["Ash 2 roof"] },
      set: { "Ash 1": { demand: 4 }, "Ash 6 roof": { capacity: 9, demand: 1 }, "bus, 0.4 kV": { capacity: 200 } },
      trace: ["Ash 1"],
    }),
  );
});

test("reports show the backups, the changed values and who supplies whom", async () => {
  const solved = await report("solve", pair, "--backup", "a", "--sharing", "free", "--set", "b=2.1", "--trace");
  expect(solved).toContain("The backups give 8.4 of the demand of 10.5, so 20% is met locally.");
  expect(solved).toMatch(/2\.1 of 2\.1\n.*h +a +8\.4 +80\.0%\n +b +2\.1 +20\.0%/s);
  const orientation = save("arcs.json", arcs("a>h h>b"));
  const judged = await report("evaluate", pair, "--orientation", orientation, "--lost", "b", "--set", "h=5", "--trace");
  expect(judged).toMatch(/^Feasible.*h +a +5 +100\.0%.*a demand of 5\./s);
});

test.each([
  [["solve", pair, "--backup", "x"], /--backup is "x", but no node/],
  [["solve", pair, "--fix", "a,x"], /--fix names "x", but no node/],
  [["solve", pair, "--fix", "a,b"], /--fix points from "a" to "b", but no edge/],
  [["solve", pair, "--fix", "a,h", "--fix", "h,a"], /--fix points both ways between "a" and "h"/],
  [["solve", pair, "--fix", "a,h", "--ties", "choose"], /--fix cannot be used with ties "choose"/],
  [["solve", pair, "--set", "h=much"], /--set must be ID=P/],
  [["solve", pair, "--set", "h=1", "--set", "h.demand=2"], /demand of "h" twice/],
  [["solve", pair, "--set", "h.capacity=2"], /--set gives a capacity to "h", but a sink has none/],
  [["solve", pair, "--fixed", "a,h"], /no option "--fixed". Did you mean --fix\?/],
  [["solve", pair, "--trace-to", "x"], /--trace-to is "x"/],
  [["outages", pair, "--trace"], /only with --json/],
  [["series", community, "--profiles", day, "--trace", "--csv"], /Add --sum/],
  [["series", community, "--profiles", day, "--step", "15"], /with its unit/],
  [["series", community, "--profiles", day, "--backup", "x"], /--backup is "x", but no node/],
])("refusal %#", async (args, message) => {
  expect(await run(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("the check by a power flow takes what is lost, and does not claim to know what is set", async () => {
  const flags = ["--sharing", "none", "--ties", "choose", "--work-limit", "1e6"];
  const { nodes } = await json(["convert", town]);
  const { id } = nodes.find(({ type, demand }) => type === "sink" && demand > 0);
  expect(await report("solve", town, ...flags, "--set", `${id}=0`)).toContain(
    "could not be checked by an AC power flow",
  );
  const tie = nodes.find(({ open }) => open).id;
  expect(await report("solve", town, ...flags, "--lost", tie)).toContain("Under an AC power flow, this result");
});

describe("hints", () => {
  test("--sharing free is named where it would make a network feasible, and only there", async () => {
    expect(await report("solve", pair)).toMatch(/equal sharing that makes this infeasible.*--sharing free.*95\.45%/);
    expect(await report("solve", pair, "--set", "h=11.5")).not.toContain("--sharing free");
    expect(await report("solve", pair, "--sharing", "none")).not.toContain("--sharing free");
    const profiles = save("pair.csv", "time,h\n1,10.5\n2,11.5\n3,1\n");
    expect(await report("series", pair, "--profiles", profiles)).toContain(
      "equal sharing that makes 1 step infeasible",
    );
  });

  test("--sharing free is named where it would put idle sources to use, and only there", async () => {
    expect(await report("solve", community)).toMatch(/leaves 14 sources idle.*--sharing free: none would be idle/);
    const walledOff = unequalPair();
    walledOff.edges[1].capacity = 0;
    const idle = await report("solve", save("walled.json", walledOff), "--set", "h=5");
    expect(idle).toContain("0 of 1\n");
    expect(idle).not.toContain("--sharing free");
  });

  test("a series names the step in which equal sharing wastes the most", async () => {
    const profiles = save("waste.csv", "time,h,b\nnight,9,0\ndawn,4,1\nnoon,1,1\n");
    const args = ["series", pair, "--profiles", profiles, "--backup", "a"];
    expect(await report(...args)).toMatch(
      /the step "dawn" leaves 1 source idle.*--sharing free.*would give 3 in place of 4\./,
    );
    expect(await report(...args, "--lost", "b")).not.toContain("--sharing free");
  });

  test("--sharing free is named where it would lower the import, though no source is idle", async () => {
    const hint = /this answer takes 6 from the backups.*--sharing free: the backups would give 4\./;
    expect(await report("solve", pair, "--backup", "a", "--set", "b=8", "--set", "h=12")).toMatch(hint);
  });

  test("with three sources or more, the report says what --refine would do", async () => {
    const network = families.slack(60);
    const [plain, refined] = [await solve(network), await solve(network, { refine: true })];
    const changed = plain.sources.filter(({ load }, i) => load !== refined.sources[i].load).length;
    const file = save("slack.json", network);
    expect(await report("solve", file)).toContain(`--refine would change ${changed} loads.`);
    expect(await report("solve", file, "--refine")).not.toContain("--refine");
    expect(await report("solve", figure)).not.toContain("--refine");
  });
});

describe("a day in the three streets", () => {
  const args = ["series", community, "--profiles", day, "--backup", "grid", "--sharing", "free"];
  // No line is rated, so in each hour the grid gives what the roofs together cannot.
  const hours = records(readFileSync(day, "utf8")).map(({ time, factor, ...roofs }) => {
    const demand = 81.1 * factor;
    return { demand, imported: Math.max(demand - sum(Object.values(roofs), Number), 0) };
  });
  const [demand, imported] = [sum(hours, (hour) => hour.demand), sum(hours, (hour) => hour.imported)];

  test("the report sums it up, as the tutorial shows", async () => {
    const { stdout, stderr, status } = await run(args);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain(`and ${(100 - (100 * imported) / demand).toFixed(1)}% was met locally`);
    const [, shown] = /\$ \.\/build\.sh run community\n(.*?)```/s.exec(
      readFileSync(inProject("docs/community.md"), "utf8"),
    );
    for (const excerpt of shown.split("…")) expect(stdout).toContain(excerpt.trim());
  });

  test("the table of members adds up, and --step scales it", async () => {
    const [total, ...members] = records(await report(...args, "--sum", "--csv", "--step", "30min"));
    expect(members).toHaveLength(76);
    expect(total.demand).toBeCloseTo(demand / 2, 8);
    expect(total.received).toBeCloseTo(imported / 2, 8);
    expect(total.local_share).toBeCloseTo(1 - imported / demand, 10);
    for (const column of ["given", "received"]) expect(sum(members, (row) => row[column])).toBeCloseTo(demand / 2, 8);
  });

  test("with no backup, the table claims no local share", async () => {
    const [header, total] = (await report(...args.slice(0, 4), "--sum", "--csv")).split(/\r?\n/);
    expect(header).toMatch(/,received,local_share$/);
    expect(total).toMatch(/^total,.*\d,,,$/);
  });

  test("the table of steps has what the backups give", async () => {
    const steps = records(await report(...args, "--csv"));
    expect(steps.map((step) => step.backup_output)).toEqual(hours.map((hour) => expect.closeTo(hour.imported, 8)));
  });

  test("sums that leave steps out say so", async () => {
    const { status, stderr, stdout } = await run([...args, "--sum", "--json", "--lost", "grid"]);
    expect([status, JSON.parse(stdout).stepsLeftOut]).toEqual([1, 19]);
    expect(stderr).toContain("The sums leave out the steps with no answer: 19");
  });
});
