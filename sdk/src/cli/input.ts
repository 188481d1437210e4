import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { GridbalanceError } from "gridbalance";
import { checkFileSize, type NamedFile } from "gridbalance/formats";
import { messageOf, UsageError } from "./exit.ts";
import { type Values, withFlags } from "./flags.ts";
import { tell } from "./terminal/output.ts";

const CAUSES = new Map([
  ["ENOENT", "there is no such file"],
  ["EISDIR", "it is a folder, so name the files in it"],
  ["EACCES", "permission is denied"],
]);

export async function loadFiles(paths: string[], others: string[] = []): Promise<NamedFile[]> {
  if ([...paths, ...others].filter((path) => path === "-").length > 1) {
    throw new UsageError("Only one file can come from standard input.");
  }
  const files: NamedFile[] = [];
  for (const path of paths) files.push(await loadFile(path));
  return files;
}

export function warn(warnings: string[], { quiet }: Values): void {
  if (!quiet) for (const warning of warnings) tell("warning", withFlags(warning));
}

export async function loadFile(path: string): Promise<NamedFile> {
  const name = path === "-" ? "standard input" : path;
  try {
    if (path !== "-") checkFileSize(name, (await stat(path)).size);
    else if (process.stdin.isTTY) tell("hint", "Reading standard input. End it with Ctrl-D.");
    // A pipe has no size, so the limit is also checked as the bytes arrive.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 })) {
      size += chunk.length;
      checkFileSize(name, size);
      chunks.push(chunk);
    }
    return { name, data: Buffer.concat(chunks) };
  } catch (error) {
    if (error instanceof GridbalanceError) throw error;
    throw new UsageError(
      `Cannot read ${name}: ${CAUSES.get((error as NodeJS.ErrnoException).code ?? "") ?? messageOf(error)}.`,
    );
  }
}

export function requiredFile(values: Values, key: string, what: string): string {
  const path = values[key];
  if (typeof path !== "string") throw new UsageError(`--${key} FILE is needed: ${what}.`);
  return path;
}
