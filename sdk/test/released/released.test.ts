// Holds the built package to every release in fixtures/. RECORD_RELEASE=NAME adds today's build as one.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { checkout, Project, tool } from "../support/project.ts";
import { narrowings } from "./narrowings.ts";
import { fileOf, HOSTS, record, surfaceOf } from "./surface.ts";

const fixtures = join(checkout, "sdk/test/released/fixtures");
if (process.env.RECORD_RELEASE) await record(checkout, join(fixtures, process.env.RECORD_RELEASE));

let offered;
beforeAll(async () => {
  offered = new Set(await surfaceOf(checkout));
});

describe.each(readdirSync(fixtures))("release %s", (release) => {
  const inRelease = (path) => join(fixtures, release, path);
  const read = (path) => readFileSync(inRelease(path), "utf8");

  test("its entry points, exports, commands, flags and routes are all there", () => {
    const released = read("surface.txt").trim().split(/\r?\n/);
    expect(released.filter((line) => !offered.has(line))).toEqual([]);
  });

  test("no type of any entry point is gone or narrower, on any host", () => {
    const pairs = Object.entries(JSON.parse(read("entries.json"))).flatMap(([entry, released]) =>
      Object.entries(HOSTS).map(([host, conditions]) => {
        const today = fileOf(checkout, entry, ["types", ...conditions]);
        expect(today, `the types of ${entry} in ${host}`).toMatch(/\.d\.[cm]?ts$/);
        return [inRelease(released), today];
      }),
    );
    expect([...new Set(narrowings(pairs).flat())]).toEqual([]);
  });

  describe("its programs", () => {
    const programs = existsSync(inRelease("programs")) ? readdirSync(inRelease("programs")) : [];
    const copiesOf = (program) => [".mts", ".cts"].map((ending) => program.replace(/\.ts$/, ending));
    let project;
    beforeAll(() => {
      project = new Project();
      mkdirSync(project.path("node_modules"));
      symlinkSync(checkout, project.path("node_modules/gridbalance"));
      symlinkSync(join(checkout, "node_modules/@types"), project.path("node_modules/@types"));
      for (const program of programs) {
        for (const copy of copiesOf(program)) project.write({ [copy]: read(`programs/${program}`) });
      }
    });
    afterAll(() => project?.remove());

    test("compile in strict mode, as ESM and as CommonJS", async () => {
      expect(programs, `Write programs against the release, in ${inRelease("programs")}`).not.toEqual([]);
      const strictness = { strict: true, exactOptionalPropertyTypes: true, skipLibCheck: true };
      const compilerOptions = { ...strictness, module: "nodenext", types: ["node"], noEmit: true };
      project.write({ "tsconfig.json": JSON.stringify({ compilerOptions, files: programs.flatMap(copiesOf) }) });
      await project.run(tool("tsc"), []);
    });

    test.each(programs.flatMap(copiesOf))("%s prints what its `// =>` comments say", async (copy) => {
      const [source, outfile] = [copy, copy.replace(/ts$/, "js")].map((file) => project.path(file));
      buildSync({ entryPoints: [source], outfile, format: copy.endsWith(".cts") ? "cjs" : "esm" });
      const promised = [...readFileSync(source, "utf8").matchAll(/\/\/ => (.*)/g)].map(([, line]) => line);
      const printed = await project.run(process.execPath, [outfile], { FORCE_COLOR: "0" });
      expect(printed.trim().split("\n")).toEqual(promised);
    });
  });
});
