import { statSync } from "node:fs";
import type { Plan } from "gridbalance";
import { type NamedFile, plannedFiles, type ReadOptions } from "gridbalance/formats";
import { UsageError } from "../exit.ts";

/** What --write saves. Of several tables, that is the one that the plan changes. */
export function plannedFile(
  files: NamedFile[],
  plan: Plan,
  options: ReadOptions,
  target: { name: string },
): NamedFile["data"] {
  const changed = plannedFiles(files, plan, options);
  if (changed.length > 1) {
    const names = changed.map(({ name }) => name).join(" and ");
    throw new UsageError(
      `--write saves one file, but the plan changes ${names}. Put the branches in one table, or use --csv.`,
    );
  }
  const [file] = changed;
  const others = files.filter(({ name }) => name !== file.name);
  if (others.some(({ name }) => isSameFile(name, target.name))) {
    throw new UsageError(`--write saves the planned ${file.name}, which must not replace ${target.name}.`);
  }
  return file.data;
}

function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}
