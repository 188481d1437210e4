// Each file of dist/ is whole in itself, and all lie beside the module, which they find by a relative URL.
import { chmodSync } from "node:fs";
import { build } from "esbuild";

/** @typedef {import("esbuild").BuildOptions} Settings */
/** @typedef {[fileInDist: string, sourceInSdk: string, settings?: Settings]} Bundle */

/** @type {Settings} */
const commonJs = {
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
};
/** @param {string} name */
const hosted = (name) => ({ alias: { "#host": `./sdk/src/hosts/${name}.ts` } });
/** @type {Settings} For the files that a test may load under jsdom. */
const jsdomSafe = { inject: ["./sdk/src/hosts/text-codecs.ts"] };
/** @type {Settings} */
const node = { platform: "node", ...jsdomSafe, ...hosted("node") };

/** @type {Settings} Most runs of the command are short, and parsing its script is a good part of them. */
const command = {
  ...node,
  alias: { ...node.alias, "@e965/xlsx/dist/xlsx.mini.min.js": "./sdk/src/cli/sheetjs-on-demand.ts" },
  // It has its own copy of the entries, which loads faster than three more files.
  external: [],
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

/** @type {Bundle[]} */
export const bundles = [
  ["node.js", "index.ts", node],
  ["node.cjs", "index.ts", { ...node, ...commonJs }],
  // A bundler may copy it to where no package.json says that it is an ES module.
  ["node-worker.mjs", "hosts/node-worker.ts", node],
  ["browser.js", "index.ts", hosted("browser")],
  ["browser-worker.js", "hosts/browser-worker.ts"],
  ["workerd.js", "index.ts", hosted("workerd")],
  ["formats.js", "formats/index.ts", jsdomSafe],
  ["formats.cjs", "formats/index.ts", { format: "cjs", ...jsdomSafe }],
  ["report.js", "report/index.ts"],
  ["report.cjs", "report/index.ts", { format: "cjs" }],
  ["cloudflare.js", "cloudflare/index.ts"],
  ["cloudflare.cjs", "cloudflare/index.ts", { format: "cjs" }],
  ["cli.js", "cli/main.ts", command],
  ["sheetjs.cjs", "cli/sheetjs.ts", { format: "cjs", minify: true }],
];

/** @param {Bundle} bundle @param {Settings} [more] */
export function bundleOne([file, source, settings], more) {
  return build({
    entryPoints: [`sdk/src/${source}`],
    outfile: `dist/${file}`,
    bundle: true,
    format: "esm",
    target: "es2022",
    external: ["gridbalance", "gridbalance/*", "./gridbalance.wasm"],
    logLevel: "warning",
    ...settings,
    ...more,
  });
}

export async function bundle() {
  await Promise.all(bundles.map((entry) => bundleOne(entry)));
  chmodSync("dist/cli.js", 0o755);
}
