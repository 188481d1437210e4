// Small grids on which a shortcut gives a false proof, or a harmful step with no mark.
import { plan, powerFlow } from "gridbalance";
import { describe, expect, test } from "vitest";
import { readJson } from "../support/networks.ts";

const stepsOf = ({ actions }) => actions.map(({ action, id }) => `${action} ${id}`);

describe.each([
  ["as stored", (list) => list],
  ["in reverse", (list) => list.toReversed()],
])("with the buses and branches %s", (_, arrange) => {
  async function planned(name) {
    const { grid: stored, options } = readJson(`cases/plan-proofs/${name}.json`);
    const grid = { ...stored, buses: arrange(stored.buses), branches: arrange(stored.branches) };
    return { grid, result: await plan(grid, options) };
  }

  test("the way to relief may lead through a part of a dark area", async () => {
    const { result } = await planned("dark-area");
    expect(result).toMatchObject({ status: "optimal", value: 4, bound: 4, after: { violations: [] } });
    expect(result.after.maxLoading).toBeCloseTo(0.498, 3);
  });

  test("no generator is switched off for the losses", async () => {
    const { result } = await planned("generator-switched-off");
    expect(result).toMatchObject({ status: "optimal", restoration: { dark: [] } });
    expect(stepsOf(result)).toEqual(["close L8", "open L4"]);
    expect(result.value).toBeCloseTo(0.2994, 4);
  });

  test("loops are opened in the order that keeps the limits", async () => {
    const { grid, result } = await planned("unmarked-step");
    expect(stepsOf(result)).toEqual(["open L6", "open L0"]);
    expect(result.actions.filter(({ violation }) => violation)).toEqual([]);
    const [first, second] = await Promise.all(result.actions.map((step) => powerFlow(grid, { actions: [step] })));
    expect(first.maxVoltage).toBeLessThan(1.029);
    expect(second.maxVoltage).toBeCloseTo(1.059, 3);
  });

  test.each(["false-collapse", "false-collapse-overvoltage"])(
    "sweeps that run away prove nothing: %s",
    async (name) => {
      const { result } = await planned(name);
      expect(result).toMatchObject({ status: "optimal", actions: [], after: { converged: true } });
      expect(result.notes.map(({ kind }) => kind)).toContain("no-harm");
    },
  );

  test("a loading that is very sensitive to the voltage rules no state out", async () => {
    const { result } = await planned("early-exit");
    expect(result).toMatchObject({ status: "optimal", value: 2 });
    expect(result.after.maxLoading).toBeCloseTo(0.9, 3);
  });
});
