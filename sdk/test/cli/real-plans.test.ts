// Plans for real grids, judged by an independent power flow on the file that is written.
import { existsSync, readFileSync } from "node:fs";
import { powerFlow } from "gridbalance";
import { readGrid as readOwnGrid, writePlan } from "gridbalance/formats";
import { beforeEach, expect, test } from "vitest";
import { flow, readGrid } from "../../../tools/acflow.mjs";
import { inProject, json, save } from "./support.ts";

const folder = inProject("../shared/networks/");
const pathOf = (name) => `${folder}${name.endsWith(".m") ? "matpower" : "pandapower"}/${name}`;
const TOLERANCE = 1e-6;

beforeEach(({ skip }) => skip(!existsSync(folder), "../shared/networks is absent"));

async function planned(name, flags) {
  const written = save(name, "");
  const plan = await json(["plan", pathOf(name), "--epsilon", "0", ...flags, "--write", written]);
  const state = flow(readGrid(readFileSync(written, "utf8")));
  expect([state.fault, state.dead]).toEqual([undefined, []]);
  expect(plan.after.maxLoading).toBeCloseTo(state.maxLoading, 5);
  return { plan, state };
}

/** The ids of what is outside its limits. */
const broken = ({ voltages, loadings }) =>
  [
    ...voltages.filter(({ voltage, min, max }) => voltage < min - TOLERANCE || voltage > max + TOLERANCE),
    ...loadings.filter(({ loading }) => loading > 1 + TOLERANCE),
  ].map(({ id }) => id);

test.each([
  ["mv_oberrhein.json", 2, 0.812, true],
  ["mv_oberrhein.json", 4, 0.787, true],
  ["mv_oberrhein.json", undefined, 0.786, false],
  ["mv_oberrhein_generation.json", undefined, 0.231, false],
  ["case70da.m", 4, 0.2853, true],
])("%s with at most %s actions gets a loading of %s", async (name, cap, most, isProved) => {
  const { plan, state } = await planned(name, cap ? ["--max-actions", `${cap}`] : []);
  expect(state.maxLoading).toBeLessThanOrEqual(most);
  expect(plan.actions.length).toBeLessThanOrEqual(cap ?? Infinity);
  expect(broken(state)).toEqual([]);
  if (isProved) expect(plan.status).toBe("optimal");
});

test("Schutterwald gains with no harm, and is held back by voltage", async () => {
  const { plan, state } = await planned("lv_schutterwald.json", []);
  expect(state.maxLoading).toBeLessThanOrEqual(1.31);
  expect(plan.notes).toContainEqual(expect.objectContaining({ kind: "held-back", option: "minVoltage" }));

  // Harm is measured from the stored state, with its one loop opened where it carries least.
  const stored = readGrid(readFileSync(pathOf("lv_schutterwald.json"), "utf8"));
  const carried = new Map<string, number>(plan.before.branches.map(({ id, p, q }) => [id, Math.hypot(p, q)]));
  const closed = stored.branches.filter(({ switchable, cut }) => switchable && cut.length === 0);
  closed.sort((a, b) => carried.get(a.id) - carried.get(b.id));
  const opened = closed.find((branch) => isRadial(withCuts(stored, { [branch.id]: BOTH })));
  const start = flow(withCuts(stored, { [opened.id]: BOTH }));
  const was = new Map([...start.voltages, ...start.loadings].map((each) => [each.id, each.voltage ?? each.loading]));
  expect(state.voltages.filter(({ id, voltage, min }) => voltage < Math.min(min, was.get(id)) - TOLERANCE)).toEqual([]);
  expect(state.loadings.filter(({ id, loading }) => loading > Math.max(1, was.get(id) ?? 0) + TOLERANCE)).toEqual([]);
});

test.each([
  [11, 0.96],
  [21, 0.89],
  [undefined, 0.82],
])("Schutterwald, down to 0.868 per unit, with at most %s actions gets %s", async (cap, most) => {
  const { plan, state } = await planned("lv_schutterwald.json", [
    "--min-voltage",
    "0.868",
    ...(cap ? ["--max-actions", `${cap}`] : []),
  ]);
  expect(state.maxLoading).toBeLessThanOrEqual(most);
  expect(state.minVoltage).toBeGreaterThanOrEqual(0.868 - TOLERANCE);
  expect(plan.actions.length).toBeLessThanOrEqual(cap ?? Infinity);
});

test.each([
  ["case16ci.m", 285.722, 0],
  ["case33bw.m", 139.551, 0],
  ["case70da.m", 301.645, 0],
  ["case118zh.m", 869.73, 0],
  ["case136ma.m", 280.193, 0],
  ["case533mt_hi.m", 143.89, 0.14],
  ["mv_oberrhein.json", 953, 0.24],
])("%s gets losses of %s kW, with a gap within %s", async (name, kilowatts, gap) => {
  const { plan, state } = await planned(name, ["--objective", "min-losses"]);
  expect(Number((1000 * state.losses).toFixed(3))).toBeLessThanOrEqual(kilowatts);
  expect(plan.bound).toBeLessThanOrEqual(state.losses + TOLERANCE);
  if (gap === 0) expect(plan.status).toBe("optimal");
  else expect(plan.bound).toBeGreaterThanOrEqual((1 - gap) * state.losses);
});

test.each(["mv_oberrhein.json", "case33bw.m"])(
  "every outage of %s is restored as well as by one tie",
  async (name) => {
    const text = readFileSync(pathOf(name), "utf8");
    const stored = readGrid(text);
    const { grid } = readOwnGrid(text);
    const results = await json(["outages", pathOf(name), "--plan"]);
    expect(results).toHaveLength(stored.branches.filter(({ cut }) => cut.length === 0).length + stored.sources.length);
    const working = (state, lost) => ({ ...state, sources: state.sources.filter(({ id }) => id !== lost) });
    const ties = stored.branches.filter(({ cut }) => cut.length > 0);

    for (const { name: lost, plan } of results) {
      // The check's MATPOWER reader takes every generator to be in service.
      const written = working(readGrid(writePlan(text, plan)), lost);
      const state = flow(written);
      expect([state.fault, broken(state)], lost).toEqual([undefined, []]);
      const dark = darkDemand(written);
      expect(plan.after.unsupplied, lost).toBeCloseTo(dark, 6);

      // The rivals are judged by our own power flow, which is quicker, and no part of the search.
      const isSafe = async (actions) => {
        const { radial, violations } = await powerFlow(grid, { lost: [lost], actions });
        return radial && violations.every(({ kind }) => kind === "unsupplied");
      };
      const faulted = working(withCuts(stored, { [lost]: BOTH }), lost);
      const openings = faulted.branches.filter(({ switchable, cut }) => switchable && cut.length === 0);
      for (const tie of ties) {
        const closed = withCuts(faulted, { [tie.id]: [] });
        if (darkDemand(closed) === darkDemand(faulted)) continue;
        const close = { id: tie.id, action: "close" };
        if (darkDemand(closed) === 0 && (await isSafe([close])))
          expect([dark, plan.actions.length], lost).toEqual([0, 1]);
        if (darkDemand(closed) > dark - TOLERANCE) continue;
        expect(await isSafe([close]), `${lost}, ${tie.id}`).toBe(false);
        for (const { id } of openings) {
          if (darkDemand(withCuts(closed, { [id]: BOTH })) > dark - TOLERANCE) continue;
          expect(await isSafe([close, { id, action: "open" }]), `${lost}, ${tie.id}, ${id}`).toBe(false);
        }
      }
    }
  },
  600_000,
);

const BOTH = ["from", "to"];

function withCuts(grid, cuts) {
  return { ...grid, branches: grid.branches.map((each) => (cuts[each.id] ? { ...each, cut: cuts[each.id] } : each)) };
}

/** Which buses have supply, and how many loops are closed. It takes no power flow, and so is quick. */
function topology({ buses, branches, sources }) {
  const leader = buses.map((_, i) => i);
  const find = (bus) => {
    if (leader[bus] !== bus) leader[bus] = find(leader[bus]);
    return leader[bus];
  };
  for (const { bus } of sources) leader[bus] = sources[0].bus;
  let loops = 0;
  for (const { from, to } of branches.filter(({ cut }) => cut.length === 0)) {
    if (find(from) === find(to)) loops++;
    leader[find(from)] = find(to);
  }
  return { loops, isFed: (bus) => sources.length > 0 && find(bus) === find(sources[0].bus) };
}

function isRadial(grid) {
  return topology(grid).loops === 0;
}

function darkDemand(grid) {
  const { isFed } = topology(grid);
  return grid.buses.reduce((sum, { p }, bus) => sum + (isFed(bus) ? 0 : p), 0);
}
