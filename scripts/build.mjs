// Usage: node scripts/build.mjs code|package|all. Runs the steps whose sources have changed, and prints only to stderr.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildModule } from "./module.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const RECIPE = ["scripts", "package.json", "package-lock.json", "tsconfig.json", "tsconfig.types.json"];
const GO = ["go.mod", "go.sum", "solver", "wasm"];

const steps = {
  module: { inputs: [...GO, "scripts"], output: "dist/gridbalance.wasm", run: buildModule },
  scripts: {
    inputs: ["sdk/src", ...RECIPE],
    output: "dist/node.js",
    run: async () => (await import("./bundle.mjs")).bundle(),
  },
  "types and notices": {
    inputs: ["sdk/src", "sdk/worker-template", "go.mod", ...RECIPE],
    output: "dist/index.d.ts",
    run: async () => (await import("./describe.mjs")).describePackage(),
  },
  demo: { inputs: ["demo", "cases", "sdk/src", ...GO, ...RECIPE], output: "demo/dist/index.html", run: buildDemo },
};
/** @type {Record<string, number>} How many of the steps each target takes. */
const targets = { code: 2, package: 3, all: 4 };

function buildDemo() {
  const vite = ["node_modules/vite/bin/vite.js", "build", "--config", "demo/vite.config.ts", "--logLevel", "warn"];
  execFileSync(process.execPath, vite, { stdio: ["ignore", 2, 2] });
}

/** @param {string} path @returns {Generator<string>} */
function* sourcesIn(path) {
  if (!existsSync(path) || /(^|\/)(dist|node_modules|test|testdata)$|_test\.go$/.test(path)) return;
  if (!statSync(path).isDirectory()) yield path;
  else for (const name of readdirSync(path).sort()) yield* sourcesIn(`${path}/${name}`);
}

/** @param {string[]} inputs */
function fingerprint(inputs) {
  const hash = createHash("sha256");
  for (const input of inputs) for (const file of sourcesIn(input)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

const count = targets[process.argv[2] ?? "all"];
if (!count) throw new Error(`The target must be one of ${Object.keys(targets).join(", ")}.`);
mkdirSync(".build", { recursive: true });
mkdirSync("dist", { recursive: true });
for (const [name, { inputs, output, run }] of Object.entries(steps).slice(0, count)) {
  const stamp = `.build/${name.split(" ")[0]}.stamp`;
  const current = fingerprint(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === current) continue;
  console.error(`Building the ${name}`);
  rmSync(stamp, { force: true });
  try {
    await run();
  } catch (error) {
    const { code, path, message } = /** @type {NodeJS.ErrnoException} */ (error);
    const needsGo = code === "ENOENT" && path === "go";
    console.error(needsGo ? "Building from source needs Go 1.26 or later on PATH: https://go.dev/dl/" : message);
    process.exit(1);
  }
  writeFileSync(stamp, current);
}
