// Programs as a user writes them, against the built package.
import { plan, solve, solveAll } from "gridbalance";
import { afterAll, expect, test } from "vitest";
import { collect, projectWith } from "../batch/support.ts";
import { figure1, readJson } from "../support/networks.ts";
import { tool } from "../support/project.ts";

const project = projectWith({});
afterAll(() => project.remove());

test("a batch's error has our fields, and programs that took it for any Error still compile", async () => {
  const program = `
    import { createSolver, type ErrorCode, GridbalanceError, type GridSolver, planAll, type ScenarioResult, solveAll } from "gridbalance";
    const network = { nodes: [], edges: [] };
    const results: ScenarioResult[] = [{ index: 0, name: "own", error: new Error("own") }];
    for await (const result of solveAll(network, [])) {
      results.push(result);
      if (!("error" in result)) continue;
      const code: ErrorCode = result.error.code;
      const text: string | undefined = result.error instanceof GridbalanceError ? result.error.path : result.error.message;
    }
    for await (const result of planAll({} as never, [])) if ("error" in result) result.error.nodes?.join();
    const solver = await createSolver();
    for await (const result of solver.solveAll(network, [])) if ("error" in result) result.error.code.trim();
    const released: GridSolver = solver;`;
  const compilerOptions = { strict: true, module: "nodenext", types: [], noEmit: true };
  project.write({ "batch.ts": program, "tsconfig.json": JSON.stringify({ compilerOptions, files: ["batch.ts"] }) });
  expect(await project.run(tool("tsc"), [])).toBe("");
});

test("an error keeps its message through JSON, and a batch's is always ours", async () => {
  const cause = new RangeError("no such hour");
  const faulty = Object.defineProperty({}, "set", {
    get() {
      throw cause;
    },
  });
  const results = await collect(solveAll(figure1(), [{ lost: ["x"] }, faulty]));
  expect(results[1].error.cause).toBe(cause);
  expect(JSON.parse(JSON.stringify(results)).map(({ error }) => error)).toMatchObject([
    { name: "GridbalanceError", code: "invalid-network", path: "lost[0]", message: results[0].error.message },
    { name: "GridbalanceError", code: "internal", message: "no such hour" },
  ]);
});

test("solve on a grid, and plan on a network, name the call that was meant", async () => {
  const grid = readJson("cases/town.json");
  for (const given of [grid, { grid }]) await expect(solve(given)).rejects.toThrow(/is a grid.*Give it to plan/);
  await expect(plan(figure1())).rejects.toThrow(/is a network.*Give it to solve/);
});
