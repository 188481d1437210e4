import { batch } from "@preact/signals";
import { evaluate } from "gridbalance";
import type { NamedFile, ReadOptions } from "gridbalance/formats";
import { MAX_NODES, newProject } from "../model/project.ts";
import { count, messageOf } from "../model/words.ts";
import { notice, type Rereading } from "./notice.ts";
import { open } from "./project.ts";

const MAX_BYTES = 256 * 2 ** 20;

let lastRequest = 0;

export async function contentsOf(files: File[]): Promise<NamedFile[]> {
  const large = files.find((file) => file.size > MAX_BYTES);
  if (large) throw new Error(`${large.name} is larger than 256 MB.`);
  return Promise.all(files.map(async (file) => ({ name: file.name, data: new Uint8Array(await file.arrayBuffer()) })));
}

/** A file that cannot be read, or that the solver refuses, leaves the project as it was. */
export async function openFiles(files: File[], options: ReadOptions = {}): Promise<void> {
  const request = ++lastRequest;
  const read = (changes: ReadOptions): Promise<void> => openFiles(files, { ...options, ...changes });
  try {
    const { readNetwork } = await import("gridbalance/formats");
    const { network, format, warnings } = readNetwork(await contentsOf(files), options);
    if (network.nodes.length > MAX_NODES) {
      throw new Error(`This page draws up to ${count(MAX_NODES, "node")}. The gridbalance command takes more.`);
    }
    // Unlike solve, evaluate checks a network and lets its loops pass: moving the ties may open them.
    await evaluate(
      network,
      network.edges.map(({ from, to }) => ({ from, to })),
    );
    if (request !== lastRequest) return;
    const isGrid = format === "pandapower" || format === "matpower";
    const name = files[0].name.replace(/\.\w+$/, "");
    batch(() => {
      open(isGrid ? newProject(name, "MW", network, { sharing: "none" }) : newProject(name, "", network));
      reportOpened(files, warnings, isGrid ? { offers: "grid", options, read } : undefined);
    });
  } catch (error) {
    if (request === lastRequest) reportUnread(files, error, read);
  }
}

function namesOf(files: File[]): string {
  return files.map((file) => file.name).join(" and ");
}

export function reportOpened(files: File[], warnings: string[], again?: Rereading): void {
  const ending = warnings.length > 0 ? `, with ${count(warnings.length, "warning")}` : "";
  const title = `Opened ${namesOf(files)}${ending}.`;
  notice.value = { tone: warnings.length > 0 ? "warning" : "info", title, details: warnings, again };
}

export function reportUnread(files: File[], error: unknown, read: Rereading["read"]): void {
  const message = messageOf(error);
  notice.value = {
    tone: "error",
    title: `Could not open ${namesOf(files)}.`,
    details: [message, "Nothing has changed."],
    again: /\bdecimal\b/.test(message) ? { offers: "decimal", options: {}, read } : undefined,
  };
}
