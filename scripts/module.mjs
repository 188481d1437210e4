// Builds dist/gridbalance.wasm. All but the first flags are there to keep it under 1.1 MB gzipped.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { mergeData } from "./merge-data.mjs";
import { stripLines } from "./strip-lines.mjs";

const EASYJSON = "github.com/mailru/easyjson";
/** The solver spends no time in these, so they are compiled without inlining. */
const COLD_PACKAGES = ["fmt", "reflect", "time", "context", "os", "syscall", "internal/poll", "internal/fmtsort"];

/** @param {string[]} parameters */
export function go(...parameters) {
  const env = { ...process.env, GOOS: "wasip1", GOARCH: "wasm", CGO_ENABLED: "0", GOWORK: "off" };
  return execFileSync("go", parameters, { env, encoding: "utf8", stdio: ["ignore", "pipe", 2] }).trim();
}

export function buildModule() {
  const flags = [
    ...["-buildmode=c-shared", "-buildvcs=false", "-trimpath", "-ldflags=-s -w"],
    `-modfile=${slimEasyjson()}`,
    // Only the standard library goes without bounds checks. Our own code keeps them.
    "-gcflags=std=-B",
    ...COLD_PACKAGES.map((name) => `-gcflags=${name}=-B -l`),
    `-gcflags=${EASYJSON}/...=-l`,
  ];
  go("build", ...flags, "-o", ".build/linked.wasm", "./wasm");
  writeFileSync("dist/gridbalance.wasm", stripLines(mergeData(readFileSync(".build/linked.wasm"))));
}

/** Copies easyjson's run-time packages with two imports turned to wasm/standin, and returns a go.mod that uses the copy. */
function slimEasyjson() {
  const original = JSON.parse(go("mod", "download", "-json", EASYJSON)).Dir;
  const copy = ".build/easyjson";
  rmSync(copy, { recursive: true, force: true });
  for (const folder of ["buffer", "jlexer", "jwriter"]) {
    mkdirSync(`${copy}/${folder}`, { recursive: true });
    for (const file of readdirSync(`${original}/${folder}`).filter((name) => !name.endsWith("_test.go"))) {
      const code = readFileSync(`${original}/${folder}/${file}`, "utf8");
      const slim = code.replace(/^\t"(?:encoding\/)?(net|json)"$/gm, '\t$1 "gridbalance/wasm/standin"');
      writeFileSync(`${copy}/${folder}/${file}`, slim);
    }
  }
  writeFileSync(`${copy}/go.mod`, readFileSync(`${original}/go.mod`));
  writeFileSync(".build/slim.mod", `${readFileSync("go.mod", "utf8")}\nreplace ${EASYJSON} => ./${copy}\n`);
  copyFileSync("go.sum", ".build/slim.sum");
  return ".build/slim.mod";
}
