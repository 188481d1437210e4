import { GridbalanceError } from "../../core/error.ts";
import { fingerprintOf } from "../../core/grid/fingerprint.ts";
import type { Plan } from "../../core/grid/results.ts";
import type { Branch, Grid } from "../../core/grid/types.ts";
import { checkOptions } from "../../core/options.ts";
import { isRecord, messageOf, mustBe, quote } from "../../core/wording.ts";
import { type Changes, type Edit, unwritable } from "../grid/draft.ts";
import { isSheet, located, type TextFile } from "../messages.ts";
import { READ_RULES } from "../options.ts";
import { openGrid, readGrid } from "../read.ts";
import type { Input, NamedFile, ReadOptions } from "../types.ts";
import { splice } from "./splice.ts";

/** The part of a plan that is written. */
export type WrittenPlan = Pick<Plan, "actions" | "lost" | "fingerprint">;

/**
 * Returns the input with the plan's switches operated, and what it has lost out of service. Every other byte stays.
 * `options` are those that the grid was read with. Throws if the plan is another grid's, or the file cannot hold it.
 */
export function writePlan(input: string, plan: WrittenPlan, options?: ReadOptions): string;
export function writePlan(input: Uint8Array, plan: WrittenPlan, options?: ReadOptions): Uint8Array;
export function writePlan(input: NamedFile[], plan: WrittenPlan, options?: ReadOptions): NamedFile[];
export function writePlan(input: Input, plan: WrittenPlan, options?: ReadOptions): Input;
export function writePlan(input: Input, plan: WrittenPlan, options?: ReadOptions): Input {
  const checked = checkOptions<ReadOptions>(options, READ_RULES, "writePlan");
  checkPlan(plan);
  const { files, grid, edit } = openGrid(input, checked);
  const book = files.find(isSheet)?.book;
  if (book !== undefined) {
    throw unwritable({ name: book }, "Workbooks are only read. Get the switching list with writePlanCsv (--csv).");
  }
  if (!edit) throw unwritable(files[0], "Take its steps from the switching list instead: writePlanCsv (--csv).");
  if (fingerprintOf(grid) !== plan.fingerprint) throw badPlan(located(files[0], OTHER_GRID), "fingerprint");

  const changes = changesOf(grid, plan);
  // What is lost comes last, and holds where two edits set one cell.
  const edits = [...new Map(edit(changes).map((each) => [`${files.indexOf(each.file)} ${each.start}`, each])).values()];
  const editsOf = (i: number): Edit[] => edits.filter(({ file }) => file === files[i]);
  const written = Array.isArray(input)
    ? input.map((file, i) => ({ ...file, data: splice(file.data, editsOf(i)) }))
    : splice(input, edits);
  verify(files[0], () => readGrid(written, checked).grid, grid, changes);
  return written;
}

const OTHER_GRID =
  "The plan was made for another grid, for another state of this one, or with other options for reading it. Make a plan for this file.";

function badPlan(message: string, path: string): GridbalanceError {
  return new GridbalanceError("invalid-option", message, { path: `plan.${path}` });
}

function checkPlan(plan: unknown): void {
  const { fingerprint, actions, lost = [] } = isRecord(plan) ? plan : { fingerprint: undefined, actions: [] };
  if (typeof fingerprint !== "string") {
    throw badPlan("writePlan takes a result of plan(), which has a fingerprint. This has none.", "fingerprint");
  }
  if (!Array.isArray(actions)) throw badPlan(mustBe("plan.actions", "a list", actions), "actions");
  if (!Array.isArray(lost)) throw badPlan(mustBe("plan.lost", "a list", lost), "lost");
}

function changesOf(grid: Grid, { actions, lost = [] }: WrittenPlan): Changes {
  const branches = new Map(grid.branches.map((branch) => [branch.id, branch]));
  const open = new Map<string, boolean>();
  for (const [i, step] of actions.entries()) {
    const own = branches.get(step?.id)?.switches ?? [];
    const isSound =
      (step?.action === "open" || step?.action === "close") &&
      Array.isArray(step.switches) &&
      step.switches.length > 0 &&
      step.switches.every((id) => own.some((each) => each.id === id));
    if (!isSound) {
      throw badPlan(
        `plan.actions[${i}] must open or close a branch of the grid, and list switches of that branch.`,
        `actions[${i}]`,
      );
    }
    for (const id of step.switches) open.set(id, step.action === "open");
  }
  for (const each of grid.branches.flatMap(({ switches }) => switches ?? [])) {
    if (open.get(each.id) === Boolean(each.open)) open.delete(each.id);
  }
  const equipment = new Map([...grid.branches, ...grid.sources].map((each) => [each.id, each]));
  const unknown = lost.findIndex((id) => !equipment.has(id));
  if (unknown >= 0) {
    throw badPlan(
      `plan.lost names ${quote(String(lost[unknown]))}, which is no branch or source of the grid.`,
      `lost[${unknown}]`,
    );
  }
  return { open, lost: new Set(lost.filter((id) => !equipment.get(id)?.outOfService)) };
}

/** Reads the written file, and throws unless it holds the planned state of the same grid. */
function verify(file: TextFile, reread: () => Grid, stored: Grid, { open, lost }: Changes): void {
  let written: Grid;
  try {
    written = reread();
  } catch (error) {
    throw unwritable(file, `With the changes it would no longer be read: ${messageOf(error)}`);
  }
  const refuse = (what: string): GridbalanceError =>
    unwritable(
      file,
      `With the changes, ${what}. A later statement may set it again, or other figures may depend on it.`,
    );

  const found = new Map(written.branches.map((branch) => [branch.id, branch]));
  for (const branch of stored.branches) {
    const now = found.get(branch.id);
    const switches = branch.switches?.map((each) => ({ ...each, open: open.get(each.id) ?? each.open }));
    const isAsPlanned =
      now && (lost.has(branch.id) ? cutEnds(now) !== "" : cutEnds(now) === cutEnds({ ...branch, switches }));
    if (!isAsPlanned) throw refuse(`${branch.id} would not be in its planned state`);
  }
  const working = new Set(written.sources.filter(({ outOfService }) => !outOfService).map(({ id }) => id));
  for (const { id, outOfService } of stored.sources) {
    if (working.delete(id) !== (!outOfService && !lost.has(id)))
      throw refuse(`${id} would not be in its planned state`);
  }
  for (const id of working) throw unwritable(file, `With the changes, ${id} would become a grid connection.`);
  if (fingerprintOf(withoutStates(written)) !== fingerprintOf(withoutStates(stored))) {
    throw refuse("more than the switches would differ");
  }
}

/** A file may show an open branch as one that is out of service, so states are compared by what conducts. */
function cutEnds({ outOfService, switches }: Branch): string {
  const isCut = (end: string): boolean =>
    outOfService || (switches ?? []).some(({ open, at }) => open && (at ?? end) === end);
  return ["from", "to"].filter(isCut).join();
}

function withoutStates(grid: Grid): Grid {
  return {
    ...grid,
    sources: [],
    branches: grid.branches.map((each) => ({ ...each, outOfService: false, switches: [] })),
  };
}
