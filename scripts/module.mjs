// Builds dist/gridbalance.wasm.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { withMergedSegments } from "./segments.mjs";

/** @param {string[]} parameters */
export function go(...parameters) {
  const env = { ...process.env, GOOS: "wasip1", GOARCH: "wasm", CGO_ENABLED: "0", GOWORK: "off" };
  return execFileSync("go", parameters, { env, encoding: "utf8", stdio: ["ignore", "pipe", 2] }).trim();
}

export function buildModule() {
  const flags = ["-buildmode=c-shared", "-buildvcs=false", "-trimpath", "-ldflags=-s -w"];
  go("build", ...flags, "-o", ".build/linked.wasm", "./wasm");
  writeFileSync("dist/gridbalance.wasm", withMergedSegments(readFileSync(".build/linked.wasm")));
}
