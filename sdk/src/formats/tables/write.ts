export type CsvCell = string | number | boolean | undefined;

/** Writes rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe, and so stays text. */
export function writeCsv(rows: Iterable<readonly CsvCell[]>): string {
  let text = "";
  for (const row of rows) text += `${row.map(writeCell).join(",")}\n`;
  return text;
}

/** A spreadsheet that splits at semicolons or tabs ignores our quotes, so a formula can start after those too. */
export function asText(cell: string): string {
  return cell.replace(/^(?=[\t\r]|\s*[-=+@＝＋－＠])|(?<=[;\t\r\n])(?=[ "]{0,64}[-=+@])/g, "'");
}

function writeCell(cell: CsvCell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = asText(cell);
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
