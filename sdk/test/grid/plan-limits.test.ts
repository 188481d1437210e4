// What a plan gives under its limits. How long that takes is in bench/plan-limits.ts.
import { existsSync, readFileSync } from "node:fs";
import { createSolver, plan } from "gridbalance";
import { createHandler } from "gridbalance/cloudflare";
import { readGrid } from "gridbalance/formats";
import { afterEach, describe, expect, test, vi } from "vitest";
import { region } from "../../../tools/grids.mjs";
import { darkSpurs, ladder, lattice, line } from "../../bench/awkward-grids.ts";
import { inProject } from "../cli/support.ts";

const SLOW = 120_000;

describe("on a clock that ticks each time it is read", () => {
  afterEach(() => vi.restoreAllMocks());

  async function timed(grid, options) {
    let ticks = 0;
    vi.spyOn(performance, "now").mockImplementation(() => ticks++);
    const solver = await createSolver();
    const result = await solver.plan(grid, options);
    solver.dispose();
    return { result, ticks };
  }

  async function expectTimeToSuffice(grid, lost) {
    const unlimited = await plan(grid, { lost });
    expect(unlimited).toMatchObject({ status: "optimal", after: { unsupplied: 0 } });
    const { ticks } = await timed(grid, { lost, timeLimit: 1e9 });
    for (const times of [1.1, 1.5, 3]) {
      expect((await timed(grid, { lost, timeLimit: times * ticks })).result).toEqual(unlimited);
    }
  }

  const oberrhein = inProject("../shared/networks/pandapower/mv_oberrhein.json");
  test.for(["line 158", "line 161", "line 183"])("Oberrhein without %s is restored in time", (lost, { skip }) => {
    skip(!existsSync(oberrhein), "../shared/networks is absent");
    return expectTimeToSuffice(readGrid(readFileSync(oberrhein, "utf8")).grid, [lost]);
  });

  test("a line of 2,000 buses is restored in time", () => expectTimeToSuffice(line(2000, "closed"), ["l0"]));

  test("with no time at all, it is still restored", async () => {
    const { result } = await timed(line(2000, "closed"), { lost: ["l0"], timeLimit: 1 });
    expect([result.actions.length, result.after.unsupplied]).toEqual([1, 0]);
  });

  test("what a lack of time leaves dark is not blamed on a limit", async () => {
    const { result } = await timed(darkSpurs(40), { utilization: 0.2, timeLimit: 1 });
    const advice = new Set(result.restoration.dark.map(({ option }) => option));
    expect([result.restoration.proved, [...advice]]).toEqual([false, ["workLimit"]]);
  });
});

test.each([
  [{ buses: 1000, ties: 25, substations: 2 }, 0],
  // The shortest ways overload a source here.
  [{ buses: 10_000, ties: 250, substations: 20 }, 0.01],
])(
  "a region of %j with every switch open leaves a part %s dark at most",
  async (size, part) => {
    const { grid } = readGrid(region(size));
    for (const each of grid.branches.flatMap(({ switches }) => switches)) each.open = true;
    const { before, after } = await plan(grid);
    expect(before.unsupplied).toBeGreaterThan(32);
    expect(after.unsupplied).toBeLessThanOrEqual(part * before.unsupplied);
    expect(after.violations.filter(({ kind }) => kind !== "unsupplied")).toEqual([]);
  },
  SLOW,
);

test("of 4,000 dark spurs, a little work closes all that are strong enough", async () => {
  const { actions, restoration } = await plan(darkSpurs(4000), { workLimit: 3e6 });
  expect([actions.length, restoration.dark.length]).toEqual([2000, 2000]);
});

test.each([
  ["a ladder of 40,000 buses", () => ladder(40_000, "fixed", "fixed")],
  ["a mesh with one spur", () => lattice(141, "fixed", "fixed")],
])(
  "%s and loops that cannot open gets a plan",
  async (_, build) => {
    const { status, notes } = await plan(build(), { workLimit: 1e5 });
    expect(status).toMatch(/^(optimal|within-epsilon|stopped)$/);
    expect(notes.map(({ kind }) => kind)).toContain("closed-loop");
  },
  SLOW,
);

test(
  "the handler's ceiling leaves a plan for 20,000 buses with 15,000 ties",
  async () => {
    const body = JSON.stringify({ grid: lattice(141, "closed", "open", 15_000), options: { objective: "min-losses" } });
    const handler = createHandler({ maxBodyBytes: 2 ** 23, workLimit: 20e6 });
    const response = await handler(new Request("https://worker.example/plan", { method: "POST", body }));
    const { error, value, before } = await response.json();
    expect([response.status, error]).toEqual([200, undefined]);
    expect(value).toBeLessThan(before.losses);
  },
  SLOW,
);
