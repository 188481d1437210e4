import {
  accessSync,
  chmodSync,
  constants,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { messageOf, OutputError, UsageError } from "../exit.ts";

const CAUSES = new Map([
  ["ENOENT", "its folder does not exist"],
  ["ENOTDIR", "its folder does not exist"],
  ["EACCES", "permission is denied"],
  ["EROFS", "the disk is read-only"],
  ["ENOSPC", "the disk is full"],
]);

/** A file that is replaced whole or not at all. It is checked at once, so that no search is run in vain. */
export class Target {
  readonly name: string;
  /** Behind any link, which is to stay one. */
  readonly #path: string;
  readonly #found: Stats | undefined;

  constructor(name: string) {
    if (name === "" || name === "-") throw new UsageError("--write needs the name of a file.");
    this.name = name;
    try {
      this.#found = statSync(name, { throwIfNoEntry: false });
      if (/[/\\]$/.test(name) || this.#found?.isDirectory()) throw new Error("it is a folder");
      if (this.#found?.isFile() === false) throw new Error("it is not a plain file");
      this.#path = this.#found ? realpathSync(name) : name;
      if (this.#found) accessSync(this.#path, constants.W_OK);
      accessSync(dirname(this.#path), constants.W_OK);
    } catch (error) {
      throw new UsageError(this.#explain(error));
    }
  }

  write(data: string | Uint8Array): void {
    const draft = join(dirname(this.#path), `.gridbalance-${process.pid}-${Date.now()}`);
    try {
      writeFileSync(draft, data, { flag: "wx", flush: true, mode: this.#found?.mode });
      // The mode above is narrowed by the umask.
      if (this.#found) chmodSync(draft, this.#found.mode);
      const now = statSync(this.#path, { throwIfNoEntry: false });
      if (now?.mtimeMs !== this.#found?.mtimeMs)
        throw new Error("it was changed during the search, so it is left as it is");
      renameSync(draft, this.#path);
    } catch (error) {
      rmSync(draft, { force: true });
      throw new OutputError(this.#explain(error));
    }
  }

  #explain(error: unknown): string {
    return `Cannot write ${this.name}: ${CAUSES.get((error as NodeJS.ErrnoException).code ?? "") ?? messageOf(error)}.`;
  }
}
