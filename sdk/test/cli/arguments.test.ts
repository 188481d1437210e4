import { readFileSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { SOLVE_RULES } from "../../src/core/network/options.ts";
import { READ_RULES } from "../../src/formats/options.ts";
import { figure, inProject, run, save } from "./support.ts";

test("prints the version", async () => {
  const { version } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));
  expect(await run(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test("solve has a flag for every option of the SDK and the reader", async () => {
  const { stdout } = await run(["solve", "--help"]);
  const options = Object.keys({ ...SOLVE_RULES, ...READ_RULES }).filter(
    (name) => !["signal", "stopSignal", "onProgress"].includes(name),
  );
  const flagOf = (name) => (name === "fixed" ? "fix" : name.replace(/[A-Z]/g, "-$&").toLowerCase());
  for (const name of options) expect(stdout).toContain(`  --${flagOf(name)} `);
});

test("the manual lists every flag of every command", async () => {
  const manual = readFileSync(inProject("docs/command.md"), "utf8");
  const commands = (await run(["--help"])).stdout.match(/(?<=^ {2})[a-z]+/gm);
  expect(commands).toContain("convert");
  for (const command of commands) {
    for (const flag of (await run([command, "--help"])).stdout.match(/(?<=^ {2})--[a-z-]+/gm))
      expect(manual).toContain(`\`${flag}`);
  }
});

test.each([
  [[], /Usage:/],
  [["slove", figure], /Did you mean solve\?/],
  [["solve"], /needs a network file/],
  [["solve", figure, "--objectve", "feasible"], /Did you mean --objective\?/],
  [["solve", figure, "--timeLimit", "5"], /Did you mean --time-limit\?/],
  [["solve", figure, "-json"], /no option "-json"\. Did you mean --json\?/],
  [["convert", figure, "--epsilon", "0"], /It belongs to solve/],
  [["solve", figure, "--epsilon"], /--epsilon needs a value/],
  [["solve", figure, "--epsilon="], /--epsilon must be a number/],
  [["solve", figure, "--time-limit", "-1"], /--time-limit must be/],
  [["solve", figure, "--sharing", "some"], /--sharing must be "equal", "none" or "free", but it is "some"/],
  [["solve", figure, "--json=no"], /takes no value/],
  [["solve", figure, "--json", "--csv"], /one of --json and --csv/],
  [["solve", figure, "--ties", "keep", "--ties", "choose"], /given twice/],
  [["solve", "--", "--missing"], /Cannot read --missing: there is no such file/],
  [["solve", inProject("cases")], /it is a folder/],
  [["solve", "-"], /standard input: The file is empty/],
  [["evaluate", figure], /--orientation FILE is needed/],
  [["evaluate", "-", "--orientation", "-"], /Only one file/],
])("refuses bad arguments %#", async (args, message) => {
  expect(await run(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("refuses a file past the limit", async () => {
  const file = save("huge.json", "");
  truncateSync(file, 3e8);
  expect(await run(["solve", file])).toMatchObject({ status: 2, stderr: expect.stringContaining("256 MB") });
});

test("a file in place of the command gets an example", async () => {
  expect(await run(["grid.json"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("gridbalance solve FILE"),
  });
});
