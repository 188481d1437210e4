/// <reference path="./sheetjs.d.ts" />

import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import sheetJs from "@e965/xlsx/dist/xlsx.mini.min.js";
import { GridbalanceError } from "../../core/error.ts";
import { itemsOf } from "../bus-branch/options.ts";
import type { Sheet } from "../messages.ts";
import { invalidOption, listSome, located, optionName, quote, unreadable, type Warnings } from "../messages.ts";
import type { TableOptions } from "../types.ts";
import { checkSize, withinLimit } from "./unpack.ts";

export function isZip(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "PK\x03\x04";
}

/** Turns the sheets of a workbook into text, so that every reader of tables takes them. */
export function readSheets(
  file: { name: string },
  bytes: Uint8Array,
  { sheets }: TableOptions,
  warnings: Warnings,
): Sheet[] {
  const book = open(file, bytes);
  const found = chooseSheets(file, book, sheets, warnings).flatMap((sheet) => {
    const place = { name: file.name ? `${file.name}, sheet ${quote(sheet)}` : `Sheet ${quote(sheet)}` };
    const cells = Object.hasOwn(book.Sheets, sheet) ? book.Sheets[sheet] : undefined;
    if (!cells) throw unreadable(place, "This sheet is damaged.");
    const text = textOf(place, cells);
    return /\S/.test(text) ? [{ ...place, sheet, book: file.name, text }] : [];
  });
  if (found.length === 0) throw unreadable(file, "The workbook is empty.");
  return found;
}

function open(file: { name: string }, bytes: Uint8Array): WorkBook {
  try {
    const settings = { cellText: false, cellHTML: false, cellNF: true, sheetStubs: true };
    return sheetJs.read(withinLimit(file, bytes), { type: "array", ...settings });
  } catch (cause) {
    if (cause instanceof GridbalanceError) throw cause;
    const message = located(file, "This Excel workbook is damaged or cut short.");
    throw new GridbalanceError("unreadable-file", message, { cause });
  }
}

function chooseSheets(
  file: { name: string },
  book: WorkBook,
  wanted: TableOptions["sheets"],
  warnings: Warnings,
): string[] {
  const names = book.SheetNames;
  const find = (name: string): string | undefined =>
    names.find((each) => each.trim().toLowerCase() === name.toLowerCase());
  if (wanted === undefined) {
    const hidden = names.filter((_, i) => book.Workbook?.Sheets?.[i]?.Hidden);
    const heading = `Hidden sheets are left out, unless ${optionName("sheets")} names them`;
    for (const name of hidden) warnings.addItem(heading, quote(name));
    return names.filter((name) => !hidden.includes(name));
  }
  return (find(String(wanted)) ? [String(wanted)] : itemsOf(wanted)).map((name) => {
    const found = find(name);
    if (found !== undefined) return found;
    throw invalidOption("sheets", `names ${quote(name)}, but the sheets are ${listSome(names.map(quote), 12)}.`, file);
  });
}

/** A line for each row, so that messages give the row's number. The sheet's stated range is often wrong. */
function textOf(place: { name: string }, sheet: WorkSheet): string {
  const rows: string[][] = [];
  let size = 0;
  for (const address in sheet) {
    const text = address[0] === "!" ? "" : cellText(sheet[address]);
    if (text === "") continue;
    const { r, c } = sheetJs.utils.decode_cell(address);
    if (!(r >= 0 && c >= 0)) throw unreadable(place, "This sheet is damaged.");
    // A far cell takes many tabs, and one shared text may fill many cells.
    size += text.length + Math.max(c - (rows[r]?.length ?? 0), 0) + Math.max(r - rows.length, 0);
    checkSize(place, size);
    rows[r] ??= [];
    rows[r][c] = text;
  }
  return `${Array.from(rows, (cells) => cells?.join("\t") ?? "").join("\n")}\n`;
}

function cellText({ t: type, v: value, f: formula, z: format }: CellObject): string {
  if (type === "e") return "#ERROR";
  // A program that writes formulas may not compute them. Such a cell must not pass for an empty one.
  if (type === "z" || value === undefined) return formula ? quoted(`=${formula}`) : "";
  if (typeof value !== "number") return quoted(String(value));
  if (typeof format === "string" && sheetJs.SSF.is_date(format)) {
    return sheetJs.SSF.format(value < 1 ? "hh:mm" : "yyyy-mm-dd hh:mm", value);
  }
  // A last 0 keeps 1.234 from looking like a thousand and more.
  return String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0");
}

function quoted(text: string): string {
  const flat = text.replace(/[\t\r\n\0]+/g, " ");
  return flat.includes('"') ? `"${flat.replaceAll('"', '""')}"` : flat;
}
