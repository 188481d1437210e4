import { once } from "node:events";
import { Page } from "./page.ts";
import { screenOf } from "./screen.ts";
import { safe, safeJson } from "./text.ts";

/** Waits while the reader is behind, so that a long output does not pile up in memory. */
async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function printLines(lines: string[]): Promise<void> {
  return print(`${lines.join("\n")}\n`);
}

/** Prints a report. With `all`, its long lists are whole. */
export function printPage(all: unknown, fill: (page: Page) => void): Promise<void> {
  const page = new Page(screenOf(process.stdout), all === true);
  fill(page);
  return printLines(page.lines);
}

/** CSV has no escapes, so ids stay as they are unless a terminal would obey them. */
export function printCsv(csv: string): Promise<void> {
  return print(process.stdout.isTTY ? csv.split("\n").map(safe).join("\n") : csv);
}

/** Prints an object with one line for each item of its lists, and of those in its `nested` objects: for grep and diff. */
export async function printJson(object: object, nested: string[] = []): Promise<void> {
  await printObject(object, nested, "");
  await print("\n");
}

async function printObject(object: object, nested: string[], indent: string): Promise<void> {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  await print("{");
  for (const [position, [key, value]] of entries.entries()) {
    await print(`${position > 0 ? "," : ""}\n${indent}  ${safeJson(key)}: `);
    if (nested.includes(key)) await printObject(value, [], `${indent}  `);
    else if (Array.isArray(value) && value.length > 0) await printArray(value, `${indent}  `);
    else await print(safeJson(value));
  }
  await print(`\n${indent}}`);
}

async function printArray(items: unknown[], indent: string): Promise<void> {
  for (let start = 0; start < items.length; start += 1000) {
    const lines = items.slice(start, start + 1000).map((item) => `\n${indent}  ${safeJson(item)}`);
    await print((start > 0 ? "," : "[") + lines.join(","));
  }
  await print(`\n${indent}]`);
}

/** Prints items that are JSON already as a list, each as soon as it is there. */
export async function printJsonList(items: Iterable<string> | AsyncIterable<string>): Promise<void> {
  // Every write ends its line, so that a progress line can stand between two of them.
  let held: string | undefined;
  for await (const item of items) {
    await print(held === undefined ? "[\n" : `  ${held},\n`);
    held = item;
  }
  await print(held === undefined ? "[]\n" : `  ${held}\n]\n`);
}

const TONES = { error: "red", warning: "yellow", hint: "cyan" } as const;

/** Writes one message to standard error. */
export function tell(kind: keyof typeof TONES, message: string): void {
  process.stderr.write(`${screenOf(process.stderr).paint(TONES[kind], `${kind}:`)} ${safe(message)}\n`);
}
