import type { GridbalanceError } from "gridbalance";
import type { NamedFile } from "gridbalance/formats";
import { plural } from "gridbalance/report";
import { isReadField, type ReadField } from "../model/read-fields.ts";
import { messageOf } from "../model/words.ts";
import { notice, type Rereading } from "./notice.ts";

const MAX_BYTES = 256 * 2 ** 20;

export async function contentsOf(files: File[]): Promise<(NamedFile & { data: Uint8Array })[]> {
  const large = files.find((file) => file.size > MAX_BYTES);
  if (large) throw new Error(`${large.name} is larger than 256 MB.`);
  return Promise.all(files.map(async (file) => ({ name: file.name, data: new Uint8Array(await file.arrayBuffer()) })));
}

/** The option that would let a reader go on. */
export function askedField(error: unknown): ReadField | undefined {
  const { option } = (error ?? {}) as Partial<GridbalanceError>;
  return isReadField(option) ? option : undefined;
}

function namesOf(files: File[]): string {
  return files.map((file) => file.name).join(" and ");
}

export function reportOpened(files: File[], warnings: string[], again?: Rereading): void {
  const ending = warnings.length > 0 ? `, with ${plural(warnings.length, "warning")}` : "";
  const title = `Opened ${namesOf(files)}${ending}.`;
  notice.value = { tone: warnings.length > 0 ? "warning" : "info", title, details: warnings, again };
}

export function reportUnread(files: File[], error: unknown, again: Omit<Rereading, "fields">): void {
  const message = messageOf(error);
  const asks = (error as GridbalanceError).option === "decimal" ? "decimal" : askedField(error);
  // An earlier answer may be what is wrong, so it can still be changed.
  const fields = Object.keys(again.options)
    .filter(isReadField)
    .filter((field) => field !== asks);
  const title = asks ? `One more answer is needed to open ${namesOf(files)}.` : `Could not open ${namesOf(files)}.`;
  const details = asks ? [message] : [message, "Nothing has changed."];
  notice.value = { tone: asks ? "question" : "error", title, details, again: { ...again, asks, fields } };
}
