// Lists what a built checkout offers, a line for each thing that a program may rely on, and records it as a release.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { buildSync } from "esbuild";

/** The conditions by which each host reads the `exports` of package.json. */
export const HOSTS = {
  "Node, ESM": ["node", "import"],
  "Node, CommonJS": ["node", "require"],
  browsers: ["browser", "import"],
  Workers: ["workerd", "worker", "browser", "import"],
};

const manifestOf = (checkout) => JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));

/** The file that an entry point leads to under some conditions, if it is there. */
export function fileOf(checkout, entry, conditions) {
  const follow = (target) => {
    if (!target || typeof target === "string") return target;
    const matching = Object.keys(target).filter((key) => key === "default" || conditions.includes(key));
    return matching.map((key) => follow(target[key])).find(Boolean);
  };
  const file = follow(manifestOf(checkout).exports[entry]);
  return file && existsSync(join(checkout, file)) ? join(checkout, file) : undefined;
}

export async function surfaceOf(checkout): Promise<string[]> {
  return [
    ...manifestLines(checkout),
    ...entryLines(checkout),
    ...commandLines(checkout),
    ...(await routeLines(checkout)),
  ];
}

export async function record(checkout, folder) {
  const types = join(checkout, "dist/types");
  rmSync(join(folder, "types"), { recursive: true, force: true });
  cpSync(types, join(folder, "types"), { recursive: true });
  const declarations = Object.keys(manifestOf(checkout).exports)
    .map((entry) => [entry, fileOf(checkout, entry, ["types", ...HOSTS["Node, CommonJS"]])])
    .filter(([, file]) => file.endsWith(".d.ts"))
    .map(([entry, file]) => [entry, file.replace(types, "types")]);
  writeFileSync(join(folder, "entries.json"), `${JSON.stringify(Object.fromEntries(declarations), null, 2)}\n`);
  writeFileSync(join(folder, "surface.txt"), `${(await surfaceOf(checkout)).join("\n")}\n`);
}

function manifestLines(checkout) {
  const { name, main, types, bin, typesVersions, engines } = manifestOf(checkout);
  const files = [
    ...Object.entries({ main, types }),
    ...Object.entries(bin).map(([command, file]) => [`bin ${command}`, file]),
    ...Object.entries(typesVersions["*"]).map(([entry, [file]]) => [`typesVersions ${entry}`, file]),
  ];
  const present = files.filter(([, file]) => file && existsSync(join(checkout, file))).map(([field]) => field);
  return [`name ${name}`, `engines ${engines.node}`, ...present].map((line) => `package.json: ${line}`);
}

function entryLines(checkout) {
  return Object.keys(manifestOf(checkout).exports).flatMap((entry) =>
    Object.entries(HOSTS).flatMap(([host, conditions]) => {
      const file = fileOf(checkout, entry, conditions);
      const names = file ? exportsOf(file, conditions.includes("require")) : [];
      return names.toSorted().map((name) => `${posix.join("gridbalance", entry)} in ${host}: ${name}`);
    }),
  );
}

function exportsOf(file, isRequired) {
  if (!/\.[cm]?js$/.test(file)) return ["the file"];
  // Node 20 cannot require an ES module.
  if (isRequired) return file.endsWith(".cjs") ? Object.keys(createRequire(file)(file)) : [];
  const { metafile } = buildSync({ entryPoints: [file], format: "esm", metafile: true, write: false });
  return Object.values(metafile.outputs)[0].exports;
}

/** The help is written from the same table of flags that the parser reads. */
function commandLines(checkout) {
  const command = join(checkout, manifestOf(checkout).bin.gridbalance);
  const help = (...words) => execFileSync(process.execPath, [command, ...words, "--help"], { encoding: "utf8" });
  return [...help().matchAll(/^ {2}([a-z][a-z-]*(?: --[a-z-]+)?)(?: {2}|$)/gm)].flatMap(([, name]) => {
    const text = help(...name.split(" "));
    if (!text.startsWith(`Usage: gridbalance ${name} `)) return [];
    const flags = [...text.matchAll(/^ {2}(--[a-z-]+)( \S)?/gm)].map(
      ([, flag, value]) => flag + (value ? " VALUE" : ""),
    );
    return [name, ...flags.toSorted().map((flag) => `${name} ${flag}`)].map((line) => `command: ${line}`);
  });
}

/** Asks the handler itself, with each method, for each path of the OpenAPI document and each JSON file of the package. */
async function routeLines(checkout) {
  const { createHandler } = await import(fileOf(checkout, "./cloudflare", HOSTS["Node, ESM"]));
  const { paths } = JSON.parse(readFileSync(fileOf(checkout, "./openapi.json", []), "utf8"));
  const documents = Object.keys(manifestOf(checkout).exports).filter((entry) => entry.endsWith(".json"));
  const lines = [];
  for (const path of new Set([...Object.keys(paths), ...documents.map((entry) => entry.slice(1))])) {
    for (const method of ["GET", "HEAD", "POST", "OPTIONS"]) {
      const { status } = await createHandler()(new Request(`https://worker.example${path}`, { method }));
      if (status !== 404 && status !== 405) lines.push(`route: ${method} ${path}`);
    }
  }
  return lines;
}
