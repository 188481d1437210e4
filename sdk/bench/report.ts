/** Three significant digits, without an exponent. */
export function figure(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function caseName(family: string, size: number): string {
  return `${family} ${size.toLocaleString("en")}`;
}

/** Starts a Markdown table, so that the output can go into the docs as it is. */
export function table(title: string, ...columns: string[]): void {
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, i) => (i === 0 ? "---" : "--:")));
}

export function row(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

const missed: string[] = [];

export function target(name: string, met: boolean): void {
  if (!met) missed.push(name);
}

export function finish(): void {
  console.log(missed.length > 0 ? `\nMissed targets:\n- ${missed.join("\n- ")}` : "\nEvery target was met.");
  if (missed.length > 0) process.exitCode = 1;
}
