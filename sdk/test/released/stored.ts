import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** What a release's command saves for a file, by the ending that is added to the file's name. */
const OUTPUTS = {
  "kept.json": ["solve", "--json"],
  "chosen.csv": ["solve", "--ties", "choose", "--sharing", "none", "--csv"],
  "plan.json": ["plan", "--objective", "min-losses", "--json"],
};

/** Saves the results and plans of the build in `checkout`, for those of the `files` that it can read. */
export function recordStored(checkout, files, folder) {
  mkdirSync(folder, { recursive: true });
  const run = (...args) => spawnSync(process.execPath, [join(checkout, "dist/cli.js"), ...args], { encoding: "utf8" });
  for (const name of readdirSync(files)) {
    for (const [ending, [command, ...flags]] of Object.entries(OUTPUTS)) {
      const { status, stdout } = run(command, join(files, name), ...flags);
      if (status === 0) writeFileSync(join(folder, `${name}.${ending}`), stdout);
    }
    run("plan", join(files, name), "--objective", "min-losses", "--write", join(folder, `${name}.planned`));
  }
}
