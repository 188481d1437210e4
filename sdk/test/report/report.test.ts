import { outageScenarios, plan, planAll, solve, solveAll } from "gridbalance";
import { readGrid } from "gridbalance/formats";
import { percentBound, planSeverity, reword, solutionSeverity, worstFirst } from "gridbalance/report";
import { describe, expect, test } from "vitest";
import { cable, town } from "../grid/support.ts";
import { figure1 } from "../support/networks.ts";

const shouting = { option: (name) => name.toUpperCase() };
const errorOf = (call) =>
  Promise.resolve()
    .then(call)
    .then(expect.unreachable, (error) => error);

describe("reword", () => {
  test("names the option of a note, which carries it as data", async () => {
    const { notes } = await plan(town(), { maxActions: 1 });
    const note = notes.find(({ option }) => option === "maxActions");
    expect(reword(note, shouting)).toMatch(/takes more than 1 action\. Raise MAXACTIONS/);
    expect(reword(note, {})).toBe(note.message);
  });

  test("a note carries the figure that it tells of", async () => {
    const { notes, value } = await plan(town());
    expect(notes.find(({ kind }) => kind === "bottleneck").value).toBeCloseTo(value, 9);
  });

  test("puts the front end's own advice in, or leaves it out", async () => {
    const network = figure1();
    network.edges.push({ from: "p1", to: "p2" });
    const loop = await errorOf(() => solve(network));
    expect(loop).toMatchObject({ option: "ties", choice: "choose" });
    expect(reword(loop, { advice: () => "let the ties move" })).toMatch(/, as open, or let the ties move\.$/);
    expect(reword(loop, { advice: () => "" })).toMatch(/, as open\.$/);

    const advice = "Raise `timeLimit` or `workLimit`";
    const part = { message: `It stays dark. ${advice}. It is shed.`, option: "workLimit", advice };
    expect(reword(part, { advice: () => "" })).toBe("It stays dark. It is shed.");
    expect(reword(part, shouting)).toBe("It stays dark. Raise TIMELIMIT or WORKLIMIT. It is shed.");
  });

  test("names the option that an error refuses", async () => {
    const low = await errorOf(() => plan(cable(), { minVoltage: 95 }));
    expect(low).toMatchObject({ option: "minVoltage", value: 95 });
    expect(reword(low, shouting)).toMatch(/^MINVOLTAGE must be .* 95\.$/);
    const unknown = await errorOf(() => plan(cable(), { lost: ["a-b", "`fixed`"] }));
    const message = 'The option sourceBus (--source-bus) names "x".';
    const misnamed = { message, option: "sourceBus" };
    expect(reword(misnamed, { option: (_, words) => (words.includes("(--") ? undefined : "--source-bus") })).toBe(
      '--source-bus names "x".',
    );
    expect(reword(misnamed, {})).toBe(message);
    expect(reword(unknown, shouting)).toMatch(/^LOST is "`fixed`", but/);
  });

  test("names the option that a reader needs", async () => {
    const error = await errorOf(() => readGrid("from,to,r (ohm),x (ohm),p (kW)\n1,2,1,1,100\n"));
    expect(error.option).toBe("nominalVoltage");
    expect(reword(error, shouting)).toContain("Set NOMINALVOLTAGE, in kV");
  });

  test("shows ids by their names, and takes those as plain text", () => {
    const terms = { ...shouting, id: (id) => (id === 'a"b' ? "$& `lost`" : undefined) };
    expect(reword('"a\\"b" feeds "c".', terms)).toBe('"$& `lost`" feeds "c".');
  });
});

describe("worstFirst", () => {
  test("puts demand that is cut off before other conflicts, and answers last", async () => {
    const rows = [];
    for await (const result of solveAll(figure1(), outageScenarios(figure1()), { workers: 0 })) {
      rows.push({ name: result.name, severity: solutionSeverity(result) });
    }
    const names = rows.sort(worstFirst).map(({ name }) => name);
    expect([...names.slice(0, 2), names.at(-1)]).toEqual(["w1", "w3", "w2"]);
  });

  test("puts a plan that breaks a limit before one that keeps them all", async () => {
    const scenarios = [
      { name: "safe", scale: { loads: 0.5 } },
      { name: "dark", lost: ["a-b"] },
      { name: "bad", lost: ["x"] },
    ];
    const results = [];
    for await (const result of planAll(cable(), scenarios, { workers: 0 })) results.push(result);
    const { plan: safe } = results[0];
    const after = { ...safe.after, maxLoading: 0, violations: [{ kind: "undervoltage" }] };
    results.push({ name: "beyond", plan: { ...safe, after } });
    const rows = results.map((result) => ({ name: result.name, severity: planSeverity(result) }));
    expect(rows.sort(worstFirst).map(({ name }) => name)).toEqual(["bad", "dark", "beyond", "safe"]);
  });
});

test("a bound is rounded away from its value", () => {
  expect(percentBound({ value: 0.8, bound: 0.69999 }, 1)).toBe("69.9%");
  expect(percentBound({ value: 0.6, bound: 0.70001 })).toBe("70.01%");
  expect(percentBound({ value: 0.8, bound: 0.7 })).toBe("70%");
});
