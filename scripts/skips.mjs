// Gathers why tests were skipped in the file $SKIPS, a line for each: as a reporter of vitest, and as a filter of `go test -json`.
import { appendFileSync } from "node:fs";
import { createInterface } from "node:readline";

/** @param {string | undefined} reason */
function note(reason) {
  appendFileSync(String(process.env.SKIPS), `${reason?.replace(/\s+/g, " ") || "no reason given"}\n`);
}

export default class {
  /** @param {import("vitest/node").TestModule[]} modules */
  onTestRunEnd(modules) {
    const results = modules.flatMap(({ children }) => [...children.allTests()]).map((test) => test.result());
    for (const result of results) if (result.state === "skipped") note(result.note);
  }
}

// Prints what `go test` would have: a test's output only if it has failed, or has not come to an end.
if (process.argv[2] === "go") {
  /** @type {Map<string, string>} */
  const held = new Map();
  for await (const line of createInterface({ input: process.stdin })) {
    const { Action, Package, Test, Output = "" } = JSON.parse(line);
    const key = `${Package} ${Test}`;
    if (!Test && Output !== "PASS\n") process.stdout.write(Output);
    if (!Test) continue;
    const output = (held.get(key) ?? "") + (Output.startsWith("=== ") ? "" : Output);
    held.set(key, output);
    if (Action === "fail") process.stdout.write(output);
    if (Action === "skip") note([...output.matchAll(/^ +\w+\.go:\d+: (.*)/gm)].at(-1)?.[1]);
    if (["pass", "fail", "skip"].includes(Action)) held.delete(key);
  }
  process.stdout.write([...held.values()].join(""));
}
