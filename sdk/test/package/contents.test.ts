import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as sdk from "gridbalance";
import { afterAll, beforeAll, expect, test } from "vitest";
import { commonCalls, figure1, root } from "../support/networks.ts";
import { Project, tool } from "../support/project.ts";
import { runCalls } from "../support/run-calls.js";

let project;
beforeAll(async () => {
  project = await Project.withTarball();
  project.write({
    "calls.json": JSON.stringify(commonCalls()),
    "figure1.json": JSON.stringify(figure1()),
    "run-calls.js": readFileSync(new URL("../support/run-calls.js", import.meta.url)),
  });
});
afterAll(() => project?.remove());

const node = (file, code) => {
  project.write({ [file]: code });
  return project.run(process.execPath, [file]);
};

test("the tarball holds only what users need, and needs nothing else", () => {
  expect(project.packedFiles.filter((file) => !file.startsWith("dist/")).sort()).toEqual([
    "LICENSE",
    "README.md",
    "package.json",
  ]);
  expect(project.packedFiles.filter((file) => /\.(map|go)$|test|(?<!\.d)\.ts$/.test(file))).toEqual([]);
  expect(JSON.parse(readFileSync(project.path("node_modules/gridbalance/package.json"))).dependencies).toBeUndefined();
});

test("the module is at most 1.9 MB gzipped", () => {
  const module = readFileSync(project.path("node_modules/gridbalance/dist/gridbalance.wasm"));
  expect(gzipSync(module).length).toBeLessThanOrEqual(1_900_000);
});

test("publint passes", () => project.run(tool("publint"), ["run", project.tarball, "--strict"]));

test("arethetypeswrong passes", () => project.run(tool("attw"), [project.tarball, "--no-definitely-typed"]));

test("the types take read-only input, narrow a solution and refuse a wrong option, in ESM and CommonJS", async () => {
  const code = `
    import { GridbalanceError, type Network, solve, solveAll } from "gridbalance";
    import { createHandler } from "gridbalance/cloudflare";
    import { reword } from "gridbalance/report";
    export const told = (error: GridbalanceError): string => reword(error, { option: (name) => name.toUpperCase() });
    export const handler: (request: Request) => Promise<Response> = createHandler({ cors: "*" });
    const frozen = { nodes: [{ id: "s", type: "source", capacity: 1 }], edges: [] } as const;
    export const batch = (token?: string, signal?: AbortSignal) =>
      solveAll(frozen, [{ lost: ["s"] }], { signal, remote: { url: "/api", token } });
    export async function peak(network: Network): Promise<number | string> {
      // @ts-expect-error
      await solve(network, { objective: "best" }).catch((error) => error instanceof GridbalanceError && error.code);
      const solution = await solve(network);
      // @ts-expect-error
      solution.maxLoad;
      return solution.status === "optimal" ? solution.maxLoad : solution.status;
    }`;
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    module: "nodenext",
    types: [],
  };
  project.write({
    "a.mts": code,
    "b.cts": code,
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["a.mts", "b.cts"] }),
  });
  await project.run(tool("tsc"), []);
});

test.each([
  ["import", "mjs", 'import * as sdk from "gridbalance"; import fs from "node:fs";'],
  ["require", "cjs", 'const sdk = require("gridbalance"), fs = require("node:fs");'],
])("%s gives the common results on both threads, leaks no global and lets the process end", async (_, ending, head) => {
  const output = await node(
    `main.${ending}`,
    `${head}
    const globals = () => Reflect.ownKeys(globalThis).map(String).join();
    import("./run-calls.js").then(async ({ runCalls }) => {
      const before = globals();
      const calls = JSON.parse(fs.readFileSync("calls.json"));
      console.log(await runCalls(sdk, calls));
      console.log(await runCalls(await sdk.createSolver({ worker: true }), calls));
      await sdk.createSolver({ worker: true });
      console.log(globals() === before);
    });`,
  );
  const expected = await runCalls(sdk, commonCalls());
  expect(output).toBe(`${expected}\n${expected}\ntrue\n`);
});

test("an error from any entry is an instance of the one class", async () => {
  const code = `
    import { createRequire } from "node:module";
    import { GridbalanceError } from "gridbalance";
    import { readNetwork } from "gridbalance/formats";
    const require = createRequire(import.meta.url);
    const faults = [
      () => require("gridbalance").solve(null),
      () => require("gridbalance/cloudflare").createHandler({ maxNodes: 0 }),
      () => require("gridbalance/formats").readNetwork(""),
      () => readNetwork(""),
      () => JSON.parse(""),
    ];
    for (const fault of faults) await Promise.resolve().then(fault).catch((e) => console.log(e instanceof GridbalanceError));`;
  expect(await node("errors.mjs", code)).toBe("true\ntrue\ntrue\ntrue\nfalse\n");
});

test("gridbalance/report loads by import and by require", async () => {
  const code = `
    import { createRequire } from "node:module";
    import { power } from "gridbalance/report";
    console.log(power(0.25), createRequire(import.meta.url)("gridbalance/report").percent(0.7));`;
  expect(await node("report.mjs", code)).toBe("250 kW 70.0%\n");
});

test("the installed command solves Figure 1", async () => {
  const output = await project.run(project.path("node_modules/.bin/gridbalance"), ["solve", "figure1.json", "--json"]);
  expect(JSON.parse(output).value).toBe(0.7);
});

test("every js example of the README prints what its `// =>` comments say", async () => {
  const examples = [...readFileSync(new URL("README.md", root), "utf8").matchAll(/^```js\r?\n(.*?)^```/gms)];
  const promised = examples.map(([, code]) => [...code.matchAll(/\/\/ => (.*)/g)].map(([, line]) => line.trim()));
  expect(promised.flat().length).toBeGreaterThan(0);

  // An example that imports nothing goes on from the one before.
  const programs = [];
  for (const [i, [, code]] of examples.entries()) {
    if (i === 0 || /^import |\brequire\(/m.test(code)) programs.push({ code: "", lines: [] });
    programs.at(-1).code += code;
    programs.at(-1).lines.push(...promised[i]);
  }
  for (const { code, lines } of programs) {
    const output = await node(code.includes("require(") ? "example.cjs" : "example.mjs", code);
    expect(
      output
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean),
    ).toEqual(lines);
  }
});
