// Turns the module's replies on a grid into results, with the user's ids in place of indices.
import { GridbalanceError } from "../error.ts";
import type { Reply } from "../wire.ts";
import { quote } from "../wording.ts";
import type { ListName } from "./column.ts";
import type { EncodedGrid } from "./encode.ts";
import { type Aim, darkWords, noteOf, type Setting } from "./notes.ts";
import { RecordReader } from "./record.ts";
import type { DarkPart, Plan, PlanAction, PlanNote, PowerFlow, Restoration } from "./results.ts";
import { flowWarnings, violationOf } from "./violations.ts";

/** What was asked of `plan`. */
export interface Question extends Aim {
  grid: EncodedGrid;
  fingerprint: string;
  lost: string[];
  /** The switches that must stay as they are. */
  fixed: ReadonlySet<number>;
}

/** `cuts` holds the ends that the actions left cut, for each branch that they touched. */
export function decodeFlow(reply: Reply, grid: EncodedGrid, cuts: ReadonlyMap<number, number>): PowerFlow {
  const flow = readFlow(open(reply, grid));
  for (const [branch, ends] of cuts) {
    const { id, closed } = flow.branches[branch];
    if (ends === 0 && !closed)
      flow.warnings.push(`Closing ${quote(id)} joins nothing: it or its bus is out of service.`);
  }
  return flow;
}

export function decodePlan(reply: Reply, question: Question): Plan {
  const { grid, objective, lost, fingerprint } = question;
  const record = open(reply, grid);
  const status = record.word<Plan["status"]>();
  const [value, bound] = [record.number(), record.number()];
  const [before, after] = [readFlow(record), readFlow(record)];
  const setting = { ...question, status, before };
  const actions = record.list(() => readAction(record, question));
  const points = record.list(() => ({ actions: record.number(), value: record.number(), supplied: record.number() }));
  const notes = record.list(() => readNote(record, setting));
  const restoration = record.optional(() => readRestoration(record, setting));
  const tradeoff = restoration ? points : points.map(({ supplied: _, ...point }) => point);
  const outcome = { status, objective, value, bound, actions, before, after, tradeoff, notes };
  return { ...outcome, ...(restoration && { restoration }), lost, fingerprint };
}

function open(reply: Reply, grid: EncodedGrid): RecordReader {
  if (!reply.error) return new RecordReader(reply, grid);
  const nodes: string[] = [];
  const message = reply.error.message.replace(
    /\b(buses|branches|sources|loads|generators|shunts)\[(\d+)\](\.\w+)?/g,
    (place, list: ListName, index: number) => {
      nodes.push(grid[list].ids[index]);
      return `${place} (${place.endsWith("]") ? "" : "of "}${quote(grid[list].ids[index])})`;
    },
  );
  const { code, path } = reply.error;
  throw new GridbalanceError(code, message, { path, nodes: nodes.length > 0 ? nodes : undefined });
}

function readFlow(record: RecordReader): PowerFlow {
  const { buses, branches, sources } = record.grid;
  const sourceOf = (index: number): string | null => (index < 0 ? null : sources.ids[index]);
  return {
    converged: record.flag(),
    radial: record.flag(),
    minVoltage: record.number(),
    maxVoltage: record.number(),
    maxLoading: record.number(),
    losses: record.number(),
    unsupplied: record.number(),
    buses: buses.ids.map((id) => ({
      id,
      voltage: record.numberOrNull(),
      angle: record.numberOrNull(),
      source: sourceOf(record.number()),
    })),
    branches: branches.ids.map((id) => ({
      id,
      loading: record.numberOrNull(),
      p: record.number(),
      q: record.number(),
      losses: record.number(),
      closed: record.flag(),
    })),
    sources: sources.ids.map((id) => ({ id, p: record.number(), q: record.number(), loading: record.numberOrNull() })),
    violations: record.list(() => violationOf(record.breach())),
    warnings: flowWarnings(
      record.flag(),
      record.list(() => branches.ids[record.number()]),
    ),
  };
}

function readAction(record: RecordReader, { grid, fixed }: Question): PlanAction {
  const branch = record.number();
  const action = record.flag() ? "open" : "close";
  const breach = record.optionalBreach();
  const switches = grid.switches.operated(branch, fixed).map((k) => grid.switches.index.ids[k]);
  return { id: grid.branches.ids[branch], action, switches, ...(breach && { violation: violationOf(breach) }) };
}

function readNote(record: RecordReader, setting: Setting): PlanNote {
  return noteOf(setting, {
    kind: record.word(),
    reason: record.word(),
    element: record.optional(() => record.element()),
    breach: record.optionalBreach(),
    value: record.number(),
  });
}

function readRestoration(record: RecordReader, setting: Setting): Restoration {
  const [supplied, bound, proved] = [record.number(), record.number(), record.flag()];
  return { supplied, bound, proved, dark: record.list(() => readDarkPart(record, setting)) };
}

function readDarkPart(record: RecordReader, setting: Setting): DarkPart {
  const buses = record.list(() => record.grid.buses.ids[record.number()]);
  const part = { buses, demand: record.number(), shed: record.number(), cause: record.word<DarkPart["cause"]>() };
  const breach = record.optionalBreach();
  return { ...part, ...(breach && { violation: violationOf(breach) }), ...darkWords(setting, part, breach) };
}
