// Writes what describes the package: types, schemas, the Worker template and the licences of what is built in.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundleOne, bundles } from "./bundle.mjs";
import { go } from "./module.mjs";

const ENTRIES = { index: "index", formats: "formats/index", report: "report/index", cloudflare: "cloudflare/index" };

export async function describePackage() {
  cpSync("sdk/src/core/network/network.schema.json", "dist/network.schema.json");
  cpSync("sdk/src/core/grid/grid.schema.json", "dist/grid.schema.json");
  cpSync("sdk/src/cloudflare/openapi.json", "dist/openapi.json");
  for (const file of ["worker.js", "wrangler.toml"])
    cpSync(`sdk/worker-template/${file}`, `dist/worker-template/${file}`);
  await writeNotices();
  writeTypes();
}

/** One set of declarations serves both module systems: it is CommonJS, and ESM entries re-export it. */
function writeTypes() {
  for (const folder of [".build/types", "dist/types"]) rmSync(folder, { recursive: true, force: true });
  const tsc = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"];
  execFileSync(process.execPath, tsc, { stdio: ["ignore", 2, 2] });
  for (const [name, source] of Object.entries(ENTRIES)) {
    copyDeclarations(source);
    writeFileSync(`dist/${name}.d.ts`, `export * from "./types/${source}.js";\n`);
  }
  // What importing the .wasm file gives is up to the bundler.
  writeFileSync("dist/types/module.d.ts", "declare const imported: object;\nexport = imported;\n");
  writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
}

/**
 * Copies a file's declarations and those that it imports, and so leaves the internal ones out.
 * @param {string} source
 */
function copyDeclarations(source) {
  const target = `dist/types/${source}.d.ts`;
  if (existsSync(target)) return;
  const text = readFileSync(`.build/types/${source}.d.ts`, "utf8");
  const relativeImport = /"(\.[^"\n]*)\.ts"/g;
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text.replace(relativeImport, '"$1.js"'));
  for (const [, path] of text.matchAll(relativeImport)) copyDeclarations(join(dirname(source), path));
}

async function writeNotices() {
  const format = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}";
  const modules = go("list", "-buildvcs=false", "-deps", "-f", format, "./wasm").split("\n").filter(Boolean);
  const folders = new Map([["Go", go("env", "GOROOT")]]);
  for (const [name, folder] of modules.map((line) => line.split("\t"))) folders.set(name, folder);
  for (const entry of bundles) {
    const { metafile } = await bundleOne(entry, { write: false, metafile: true });
    for (const input of Object.keys(metafile?.inputs ?? {})) {
      const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input) ?? [];
      if (name && folder) folders.set(name, folder);
    }
  }
  const notices = [...folders].map(([name, folder]) => {
    // Some distributions move Go's licence out of GOROOT.
    const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
    return `${name}\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : "See that project for its licence."}\n`;
  });
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n`));
}
