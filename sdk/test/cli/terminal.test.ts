import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { subsetSum } from "../../../tools/families.mjs";
import { figure, islands, run, save, start } from "./support.ts";

const ESC = "\x1b";

test("colours a terminal, unless NO_COLOR is set", async () => {
  const [coloured, plain] = await Promise.all(
    [{}, { NO_COLOR: "1" }].map((env) => run(["solve", figure], { columns: 80, env })),
  );
  expect(coloured.stdout).toContain(`${ESC}[32m█`);
  expect(plain.stdout).toBe(stripVTControlCharacters(coloured.stdout));
});

test.each([24, 40, 80])("fits %d columns, and keeps each load", async (columns) => {
  const network = save(
    "long.json",
    islands(3, (i) => `変電所 with a very long name that goes on and on, number ${i}`),
  );
  const { stdout } = await run(["solve", network], { columns });
  expect(Math.max(...stdout.split("\n").map((text) => stringWidth(text)))).toBeLessThanOrEqual(columns);
  expect(stripVTControlCharacters(stdout)).toMatch(/ 2 .*66\.7%.*\n.* 1 .*33\.3%/);
});

test("shows the highest and lowest of thousands of sources, and all of them on request", async () => {
  const network = save("many.json", islands(3000));
  const { stdout } = await run(["solve", network]);
  expect(stdout).toMatch(/Source loads.*\n +s2999 [\s\S]* s0 .*\n +and 2,980 more/);
  expect((await run(["solve", network, "--all"])).stdout.match(/^ +s\d+ /gm)).toHaveLength(3000);
});

test.each([[[]], [["--json"]], [["--csv"]], [["--source-capacity", "0.5"]]])(
  "spells out control characters in ids: %j",
  async (flags) => {
    const name = (i) => `${ESC}[2J\x07\x9b\u202e\r${i}`;
    const { stdout, stderr } = await run(["solve", save("hostile.json", islands(2, name)), ...flags], {
      columns: 200,
      env: { NO_COLOR: "1" },
    });
    expect(stdout).toContain("\\u001b[2J");
    expect(stdout + stderr.replaceAll(`${ESC}[K`, "").replaceAll("\r", "")).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    if (flags[0] === "--json") expect(JSON.parse(stdout).sources[0].id).toBe(name(0));
  },
);

test("ends quietly when its reader leaves", async () => {
  const { child, done } = start(["solve", save("wide.json", islands(20_000)), "--json"]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: "" });
});

test("shows progress on a long run, and the best answer so far on Ctrl-C", async () => {
  const items = Array.from({ length: 60 }, (_, i) => 2n + (3n ** BigInt(40 + i) % 2n ** 50n));
  const network = save("hard.json", subsetSum(items, items.reduce((sum, item) => sum + item) / 2n));
  const { child, done } = start(["solve", network, "--objective", "min-load-reserve", "--epsilon", "0"], {
    columns: 80,
  });
  await new Promise((resolve) => child.stderr.on("data", (text) => text.includes("bound") && resolve(text)));
  child.kill("SIGINT");
  const { stdout, stderr, signal } = await done;
  expect([signal, stdout]).toEqual([
    "SIGINT",
    expect.stringMatching(/the best found when the search stopped[\s\S]*Source loads/),
  ]);
  expect(stderr).toMatch(/After [\d.]+ s: load reserve [\d.]+%, bound [\d.]+%/);
  expect(stderr.split(`\r${ESC}[K`).at(-1)).toBe("Interrupted. Keeping the best answer so far.\n");
});
