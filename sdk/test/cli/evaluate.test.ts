import { expect, test } from "vitest";
import { figure, islands, run, save } from "./support.ts";

test.each(["--json", "--csv"])("takes what solve printed with %s", async (flag) => {
  const network = save(
    "formulas.json",
    islands(4, (i) => ["=1+1", "-x", 'a, "b"', "007"][i]),
  );
  const { stdout: input } = await run(["solve", network, flag]);
  const result = await run(["evaluate", network, "--orientation", "-"], { input });
  expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Feasible, with a highest load of 75%/) });
});

test("lists every violation of Figure 1(c), and exits with 1", async () => {
  const arcs = save("arcs.csv", "From;To\ns1;p3\nw1;p1\ns2;w3\nw3;p2\nw1;s1\nw2;w1\nw3;w2\n");
  const { stdout, status } = await run(["evaluate", figure, "--orientation", arcs]);
  const violations = stdout.slice(stdout.indexOf("Violations"), stdout.indexOf("Source loads"));
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^Infeasible, with 3 violations/)]);
  for (const id of ['"w2"', '"w3"', '"s2"']) expect(violations).toContain(id);
});

test.each([
  ['{"status": "infeasible"}', /no orientation, as its status is "infeasible"/],
  ["hello", /not an orientation/],
  ['[{"from": "s1", "to": "p3"}]', /no arc for/],
])("refuses the orientation %s", async (input, message) => {
  const result = await run(["evaluate", figure, "--orientation", "-"], { input });
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
