import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { Target } from "../../src/cli/grid/target.ts";
import { json, run, save, start, town, townWith } from "./support.ts";

const stored = readFileSync(town, "utf8");
const folder = dirname(save("any", ""));
const drafts = () => readdirSync(folder).filter((name) => name.startsWith("."));

test("writes onto the input through a link, and keeps its permissions and its layout", async () => {
  const [file, link] = [save("own.json", stored), join(folder, "link.json")];
  chmodSync(file, 0o660);
  symlinkSync(file, link);
  const { after } = await json(["plan", link, "--write", link]);
  expect(await json(["flow", file])).toEqual(after);
  const withoutStates = (text) => text.replace(/, "open": \w+|"open": \w+, /g, "");
  expect(withoutStates(readFileSync(file, "utf8"))).toBe(withoutStates(stored));
  expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777, drafts()]).toEqual([true, 0o660, []]);
});

test("writes what is lost as out of service, also from standard input", async () => {
  const file = join(folder, "restored.json");
  const { after } = await json(["plan", "-", "--lost", "West-Mill", "--write", file], { input: stored });
  expect(await json(["flow", file])).toEqual(after);
  expect(readFileSync(file, "utf8")).toMatch(/"West-Mill".*"outOfService": ?true/);
});

test("writes even if nobody reads the report", async () => {
  const file = join(folder, "unread.json");
  const { child, done } = start(["plan", town, "--write", file]);
  child.stdout.destroy();
  await done;
  expect((await json(["flow", file])).violations).toEqual([]);
});

test("writes nothing where there is no plan", async () => {
  const meshed = townWith(({ branches }) => {
    for (const each of branches.flatMap(({ switches = [] }) => switches)) each.open = false;
  });
  const file = join(folder, "none.json");
  const result = await run(["plan", save("meshed.json", meshed), "--max-actions", "1", "--write", file]);
  expect(result).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Infeasible[\s\S]*--max-actions/),
    stderr: expect.stringContaining("is not written"),
  });
  expect(existsSync(file)).toBe(false);
});

test.each([
  [join(folder, "missing", "out.json"), "its folder does not exist"],
  [folder, "it is a folder"],
  ["-", "needs the name of a file"],
])("refuses a place that cannot be written, before any search: %#", async (place, message) => {
  expect(await run(["plan", town, "--write", place])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("leaves a file as it is if it was changed meanwhile", () => {
  const file = save("edited.json", "old");
  const target = new Target(file);
  utimesSync(save("edited.json", "edited"), 1, 1);
  expect(() => target.write("planned")).toThrow(/changed during the search/);
  expect([readFileSync(file, "utf8"), drafts()]).toEqual(["edited", []]);
});
