// The module knows only which ends of a branch are cut. Which switches do that is settled here.
import { checkCount } from "../error.ts";
import type { IdIndex } from "../id-index.ts";
import { KeyChecker } from "../spelling.ts";
import { isRecord } from "../wording.ts";
import { type Item, Items } from "./items.ts";
import { BOTH_ENDS, FROM_END, MAX_ELEMENTS, TO_END } from "./wire.generated.ts";

// A switch's flags: the ends that it cuts, then its marks.
const OPEN = 4;
const DISCONNECTOR = 8;

const ENDS = ["from", "to"];
const TYPES = ["breaker", "load-switch", "disconnector"];
const keys = new KeyChecker(["id", "label", "at", "open", "type", "maxKa"]);
const NONE_FIXED: ReadonlySet<number> = new Set();

/** All the switches of a grid as stored, numbered branch by branch. */
export class Switches {
  readonly index: IdIndex;
  /** The branch of each switch. */
  readonly branch: Int32Array;
  readonly #first: Int32Array;
  readonly #flags: Uint8Array;
  readonly #check: Items;

  constructor(branches: readonly unknown[]) {
    const first = new Int32Array(branches.length + 1);
    let count = 0;
    for (let i = 0; i < branches.length; i++) {
      const branch = branches[i];
      if (isRecord(branch) && Array.isArray(branch.switches)) count += branch.switches.length;
      first[i + 1] = count;
    }
    checkCount("grid", count, "switches", MAX_ELEMENTS, "branches");
    this.#first = first;
    this.branch = new Int32Array(count);
    this.#flags = new Uint8Array(count);
    this.#check = new Items(count, keys, (k) => `branches[${this.branch[k]}].switches[${k - first[this.branch[k]]}]`);
    this.index = this.#check.index;
  }

  /** Checks and records the switches of a branch. */
  enter({ switches, open, closed }: Item, checkBranch: Items, branch: number): void {
    // These marks would be ignored, and the grid solved as if the branch were closed.
    if (open === true || closed === false) {
      const cure = 'Give it a switch, such as switches: [{ id: "S1", open: true }].';
      throw checkBranch.fault(open === true ? "open" : "closed", `cannot be set on a branch. ${cure}`);
    }
    if (switches == null) return;
    if (!Array.isArray(switches)) throw checkBranch.wrong("switches", "an array", switches);
    for (let k = this.#first[branch]; k < this.#first[branch + 1]; k++) {
      this.branch[k] = branch;
      this.#flags[k] = flagsOf(this.#check.enter(switches[k - this.#first[branch]], k), this.#check);
    }
  }

  finish(): void {
    this.#check.finish();
  }

  of(branch: number): number[] {
    return Array.from({ length: this.#first[branch + 1] - this.#first[branch] }, (_, i) => this.#first[branch] + i);
  }

  isOpen(k: number): boolean {
    return (this.#flags[k] & OPEN) !== 0;
  }

  endsOf(k: number): number {
    return this.#flags[k] & BOTH_ENDS;
  }

  /** The ends of a branch that its open switches cut. */
  cutEnds(branch: number): number {
    let ends = 0;
    for (let k = this.#first[branch]; k < this.#first[branch + 1]; k++) if (this.isOpen(k)) ends |= this.endsOf(k);
    return ends;
  }

  /** The switch that opens a closed branch: the first that is not fixed, and a disconnector only if there is no other. Else -1. */
  opener(branch: number, fixed = NONE_FIXED): number {
    let disconnector = -1;
    for (let k = this.#first[branch]; k < this.#first[branch + 1]; k++) {
      if (fixed.has(k)) continue;
      if (!(this.#flags[k] & DISCONNECTOR)) return k;
      if (disconnector < 0) disconnector = k;
    }
    return disconnector;
  }

  /** The switches whose states differ between the branch open and closed. None if a plan cannot move it. */
  operated(branch: number, fixed = NONE_FIXED): number[] {
    const open = this.of(branch).filter((k) => this.isOpen(k));
    if (open.length > 0) return open.some((k) => fixed.has(k)) ? [] : open;
    const opener = this.opener(branch, fixed);
    return opener < 0 ? [] : [opener];
  }

  /** The ends that are cut while a plan has the branch open, with nothing fixed. 0 if it has no switch. */
  openingEnds(branch: number): number {
    const opener = this.opener(branch);
    return opener < 0 ? 0 : this.cutEnds(branch) || this.endsOf(opener);
  }
}

function flagsOf({ at, open, type, maxKa, closed, outOfService }: Item, check: Items): number {
  check.word("at", at, ENDS);
  check.word("type", type, TYPES);
  check.rating("maxKa", maxKa);
  if (closed === false && open !== true) throw check.fault("closed", "would be ignored. Write open: true.");
  if (outOfService === true) throw check.fault("outOfService", "cannot be set on a switch. Set it on the branch.");
  const ends = at === "from" ? FROM_END : at === "to" ? TO_END : BOTH_ENDS;
  return ends | (check.flag("open", open) ? OPEN : 0) | (type === "disconnector" ? DISCONNECTOR : 0);
}
