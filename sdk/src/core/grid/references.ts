// Finds the equipment that the options name.
import { type GridbalanceError, invalidOption } from "../error.ts";
import { KeyChecker } from "../spelling.ts";
import { isRecord, mustBe, oneOf, quote } from "../wording.ts";
import type { EncodedGrid } from "./encode.ts";
import { suggestion } from "./items.ts";

const NOUNS = { branches: "branch", sources: "source", switches: "switch" };
type Kind = keyof typeof NOUNS;

const actionKeys = new KeyChecker(["id", "action", "switches"]);

export interface Lost {
  ids: string[];
  branches: number[];
  sources: number[];
}

export interface Fixed {
  branches: Set<number>;
  switches: Set<number>;
}

export function findLost(grid: EncodedGrid, ids: readonly string[] = []): Lost {
  const lost: Lost = { ids: [...new Set(ids)], branches: [], sources: [] };
  for (const id of lost.ids) {
    const [branch, source] = [grid.branches.find(id, 0), grid.sources.find(id, 0)];
    if (branch >= 0) lost.branches.push(branch);
    else if (source >= 0) lost.sources.push(source);
    else throw unknownId(grid, `lost[${ids.indexOf(id)}]`, id, ["branches", "sources"]);
  }
  return lost;
}

export function findFixed(grid: EncodedGrid, ids: readonly string[] = []): Fixed {
  const fixed: Fixed = { branches: new Set(), switches: new Set() };
  for (const [i, id] of ids.entries()) {
    const [branch, k] = [grid.branches.find(id, 0), grid.switches.index.find(id, 0)];
    if (branch < 0 && k < 0) throw unknownId(grid, `fixed[${i}]`, id, ["branches", "switches"]);
    if (branch >= 0) fixed.branches.add(branch);
    if (k >= 0) fixed.switches.add(k);
  }
  return fixed;
}

/** Carries out actions in turn. Returns the ends that are then cut, for each branch that they touch. */
export function cutsAfter(grid: EncodedGrid, actions: readonly unknown[] = []): Map<number, number> {
  const { switches } = grid;
  const [cuts, moved] = [new Map<number, number>(), new Map<number, boolean>()];
  const isOpen = (k: number): boolean => moved.get(k) ?? switches.isOpen(k);
  for (const [i, given] of actions.entries()) {
    const { branch, open, named } = readAction(grid, given, `actions[${i}]`);
    const own = switches.of(branch);
    const chosen = open ? [own.find(isOpen) ?? switches.opener(branch)] : own;
    for (const k of named.length > 0 ? named : chosen) moved.set(k, open);
    const ends = own.filter(isOpen).reduce((all, k) => all | switches.endsOf(k), 0);
    cuts.set(branch, ends);
  }
  return cuts;
}

function readAction(
  grid: EncodedGrid,
  given: unknown,
  path: string,
): { branch: number; open: boolean; named: number[] } {
  if (!isRecord(given)) throw invalidOption(path, mustBe(path, "an object with id and action", given));
  const misspelt = actionKeys.findMisspelt(given);
  if (misspelt) {
    const message = `${path} has the key ${quote(misspelt.key)}. Did you mean ${quote(misspelt.meant)}?`;
    throw invalidOption(`${path}.${misspelt.key}`, message);
  }
  const { id, action, switches: names = [] } = given;
  if (action !== "open" && action !== "close") {
    throw invalidOption(`${path}.action`, mustBe(`${path}.action`, oneOf(["open", "close"]), action));
  }
  if (!Array.isArray(names)) throw invalidOption(`${path}.switches`, mustBe(`${path}.switches`, "an array", names));
  const [open, branch, { switches }] = [action === "open", grid.branches.find(id, 0), grid];
  if (branch < 0) {
    const k = switches.index.find(id, 0);
    if (k < 0) throw unknownId(grid, `${path}.id`, id, ["branches", "switches"]);
    return { branch: switches.branch[k], open, named: [k] };
  }
  const name = quote(grid.branches.ids[branch]);
  if (switches.opener(branch) < 0) {
    const cure = open ? " To take it out, name it in the option lost." : "";
    throw invalidOption(`${path}.id`, `${path} would ${action} ${name}, which has no switch.${cure}`);
  }
  const named = names.map((each, j) => {
    const [k, place] = [switches.index.find(each, 0), `${path}.switches[${j}]`];
    if (k < 0) throw unknownId(grid, place, each, ["switches"]);
    if (switches.branch[k] === branch) return k;
    const owner = quote(grid.branches.ids[switches.branch[k]]);
    throw invalidOption(place, `${place} is ${quote(each)}, which belongs to ${owner} and not to ${name}.`);
  });
  return { branch, open, named };
}

function unknownId(grid: EncodedGrid, path: string, id: unknown, kinds: Kind[]): GridbalanceError {
  const noun = kinds.map((kind) => NOUNS[kind]).join(" or ");
  if (typeof id !== "string") return invalidOption(path, mustBe(path, `the id of a ${noun}, as text`, id));
  const lists = kinds.map((kind) => (kind === "switches" ? grid.switches.index : grid[kind]).ids);
  const cure = otherMeaning(grid, id) ?? suggestion(id, ...lists) ?? "Correct the id.";
  const message = `${path} is ${quote(id)}, but no ${noun} has that id. ${cure}`;
  return invalidOption(path, message, { nodes: [id] });
}

function otherMeaning(grid: EncodedGrid, id: string): string | undefined {
  const k = grid.switches.index.find(id, 0);
  if (k >= 0) return `It is a switch: did you mean its branch, ${quote(grid.branches.ids[grid.switches.branch[k]])}?`;
  if (grid.buses.find(id, 0) >= 0) return "It is a bus: name the branches at it.";
  if (grid.generators.find(id, 0) >= 0) return "It is a generator: set outOfService on it in the grid.";
  return undefined;
}
