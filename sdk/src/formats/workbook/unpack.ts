import { Unzip, UnzipInflate, unzipSync, zipSync } from "fflate/browser";
import { GridbalanceError } from "../../core/error.ts";
import { unreadable } from "../messages.ts";

/** Reading a sheet takes some twenty times its size in memory. */
const MAX_UNPACKED_BYTES = 100_000_000;
/** So few packed bytes cannot unpack to more than 17 MB. */
const STEP = 16_384;
/** The parts that hold cells. Pictures, charts and macros are never unpacked. */
const NEEDED = /^(?!.*\/(drawings|charts|pivotCache|externalLinks|calcChain|comments))(.*\.(xml|rels))$/i;

/**
 * Returns the workbook with its parts unpacked, since SheetJS would unpack any amount. The sizes that the archive
 * declares refuse an honest one at once. A part that outgrows its size is counted to the limit, but not kept.
 */
export function withinLimit(file: { name: string }, bytes: Uint8Array): Uint8Array {
  const sizes = new Map<string, number>();
  let declared = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (NEEDED.test(name)) sizes.set(name, originalSize);
      if (NEEDED.test(name)) declared += originalSize;
      return false;
    },
  });
  checkSize(file, declared);
  if (![...sizes.keys()].some((name) => /(^|[/\\])workbook\d*\.xml$|^content\.xml$/i.test(name))) {
    throw unreadable(file, "This is a ZIP archive, but no Excel workbook (.xlsx). Unpack it, or save it as .xlsx.");
  }

  const parts: Record<string, Uint8Array> = {};
  const filled = new Map<string, number>();
  let unpacked = 0;
  let fault: unknown;
  const archive = new Unzip((entry) => {
    const { name } = entry;
    const size = sizes.get(name);
    if (size === undefined || filled.has(name)) return;
    parts[name] = new Uint8Array(size);
    filled.set(name, 0);
    entry.ondata = (error, piece): void => {
      fault ??= error ?? undefined;
      if (error) return;
      const at = filled.get(name) ?? 0;
      if (at + piece.length <= size) parts[name].set(piece, at);
      filled.set(name, at + piece.length);
      unpacked += piece.length;
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length && !fault; at += STEP) {
    archive.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    checkSize(file, unpacked);
  }
  if (fault) throw fault;
  if ([...sizes].some(([name, size]) => (filled.get(name) ?? 0) !== size))
    throw new Error("A part has the wrong size.");
  return zipSync(parts, { level: 0 });
}

export function checkSize(file: { name: string }, bytes: number): void {
  if (bytes <= MAX_UNPACKED_BYTES) return;
  const message = `${file.name || "The workbook"} unpacks to more than the limit of 100 MB. Save the sheets of the grid as CSV.`;
  throw new GridbalanceError("too-large", message);
}
