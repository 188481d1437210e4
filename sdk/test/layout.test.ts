// Holds the imports, those of types too, to the layout that docs/architecture.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, test } from "vitest";
import { readJson, root } from "./support/networks.ts";

const ENTRIES = Object.keys(readJson("package.json").exports).map((path) => posix.join("gridbalance", path));
const FRONT_ENDS = ["sdk/src/cli/", "demo/src/"];

function sourcesIn(folder) {
  return readdirSync(new URL(folder, root), { recursive: true })
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`)
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => [path, readFileSync(new URL(path, root), "utf8")]);
}

/** By each file's path, the paths and the packages that it imports. */
function graphOf(sources) {
  const importsOf = (path, text) =>
    [...text.matchAll(/(?:^(?:import|export)\b[^;"]*\bfrom |^import |\bimport\(\s*)"([^"]+)"/gm)].map(([, name]) =>
      name.startsWith(".") ? posix.join(path, "..", name) : name,
    );
  return new Map(sources.map(([path, text]) => [path, importsOf(path, text)]));
}

/** The readers derive networks from grids, so their folders are no wings. */
function wingOf(path) {
  return path.startsWith("sdk/src/formats/") ? undefined : /\/(network|grid)\//.exec(path)?.[1];
}

/** The chains of imports from one wing to the other. A public entry serves both, and ends a chain. */
function crossings(graph) {
  return [...graph.keys()].filter(wingOf).flatMap((start) => {
    const chains = new Map([[start, start]]);
    for (const [path, chain] of chains) {
      if (wingOf(path) && wingOf(path) !== wingOf(start)) return [chain];
      for (const next of graph.get(path) ?? []) if (!chains.has(next)) chains.set(next, `${chain} → ${next}`);
    }
    return [];
  });
}

/** The imports by which a front end gets past the public entries. */
function trespasses(graph) {
  const isInside = (name) => /^(sdk\/|dist\/|#|gridbalance\/)/.test(name) && !ENTRIES.includes(name);
  return FRONT_ENDS.flatMap((home) =>
    [...graph]
      .filter(([path]) => path.startsWith(home))
      .flatMap(([path, names]) =>
        names.filter((name) => !name.startsWith(home) && isInside(name)).map((name) => `${path} → ${name}`),
      ),
  );
}

const graph = graphOf(["sdk/src", "demo/src"].flatMap(sourcesIn));

test("neither wing imports the other, directly or through shared files", () => {
  for (const part of ["core", "batch", "cli", "report"]) {
    const wings = [...graph.keys()].filter((path) => path.startsWith(`sdk/src/${part}/`)).map(wingOf);
    expect(wings).toEqual(expect.arrayContaining(["network", "grid"]));
  }
  expect(crossings(graph)).toEqual([]);
});

test("the command and the demo import only the public entries", () => {
  expect(trespasses(graph)).toEqual([]);
});

test("every import of a source names its file, so that none escapes these checks", () => {
  const unknown = (name) => /^(sdk|demo)\//.test(name) && !graph.has(name) && !/\.(json|css|svg|wasm)\b/.test(name);
  expect([...graph.values()].flat().filter(unknown)).toEqual([]);
});

describe("the checks find", () => {
  test.each([
    'import type {\n  A,\n} from "./grid/b.ts";',
    'export * from "./grid/b.ts";',
    'import "./grid/b.ts";',
    'const b = await import("./grid/b.ts");',
  ])("a way to the other wing through %j", (text) => {
    const sources = [
      ["demo/src/network/a.ts", 'import { b } from "../shared.ts";'],
      ["demo/src/shared.ts", text],
    ];
    expect(crossings(graphOf(sources))).toEqual(["demo/src/network/a.ts → demo/src/shared.ts → demo/src/grid/b.ts"]);
  });

  test.each([
    ["sdk/src/cli/a.ts", "../core/wording.ts"],
    ["demo/src/a.ts", "../../sdk/src/cli/flags.ts"],
    ["demo/src/a.ts", "gridbalance/dist/node.js"],
  ])("that %s imports %s", (path, name) => {
    expect(trespasses(graphOf([[path, `import { a } from "${name}";`]]))).toHaveLength(1);
  });
});
