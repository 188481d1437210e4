const STYLES = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Style = keyof typeof STYLES;

/** What a stream can show. */
export interface Screen {
  width: number;
  /** Whether a person is watching. Elsewhere, lines are not wrapped and ids are not shortened. */
  isTerminal: boolean;
  paint(style: Style | undefined, text: string): string;
}

export function screenOf(stream: NodeJS.WriteStream): Screen {
  const { COLUMNS, FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const isTerminal = stream.isTTY === true;
  const forced = FORCE_COLOR === undefined ? undefined : FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  const coloured = !NO_COLOR && (forced ?? (isTerminal && TERM !== "dumb"));
  const columns = Number(COLUMNS) || (isTerminal && stream.columns) || 100;
  return {
    width: Math.min(Math.max(Math.floor(columns), 20), 160),
    isTerminal,
    paint: (style, text) =>
      coloured && style && text ? `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m` : text,
  };
}
