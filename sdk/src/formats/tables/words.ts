// What people write in the cells of any table.

/** A cell that does not apply. */
export const BLANK = /^([-–—]|n\/?a|none|null)?$/i;
/** What stands under a title that has no unit. */
export const FILLER = /^[([]?[-–—]*[)\]]?$/;
export const UNLIMITED = /^(\+?inf(inity|inite)?|∞|unlimited)$/i;

const words = (list: string): Set<string> => new Set(list.split(" "));

const YES = words("true yes y 1 x wahr ja vrai oui verdadero si sí vero verdadeiro sim waar");
const NO = words("false no n 0 falsch nein faux non falso não onwaar nee");
const OUT = words("outofservice faulted faulty failed");
const OPEN = words(
  "open opened normallyopen no off inactive disconnected offen aus ouvert abierto abierta aberto aberta aperto",
);
const CLOSED = words(
  "closed close normallyclosed nc on active connected inservice geschlossen ein fermé cerrado cerrada fechado fechada chiuso",
);

export function yesOrNo(cell: string): boolean | undefined {
  const word = cell.toLowerCase().replace(/^([01])[.,]0+$/, "$1");
  return YES.has(word) || NO.has(word) ? YES.has(word) : undefined;
}

/** Reads a word for a switch's state, such as "open" or "NC". */
export function isOpenWord(cell: string): boolean | undefined {
  const word = plainWord(cell);
  if (OPEN.has(word) || OUT.has(word)) return true;
  return CLOSED.has(word) ? false : undefined;
}

/** Reads a cell of a column "status", where 1 and true are closed, as in MATPOWER. A cross could mean either. */
export function isOpenState(cell: string): boolean | undefined {
  const answer = /^x$/i.test(cell) ? undefined : yesOrNo(cell);
  return answer === undefined ? isOpenWord(cell) : !answer;
}

export function isOutOfService(cell: string): boolean {
  return OUT.has(plainWord(cell));
}

/** Whether a row is a comment or, if it lacks what names a row of its table, a total. */
export function isRemark(cells: string[], lacksKey: boolean): boolean {
  const filled = cells.filter(Boolean);
  if (/^(#|\/\/)/.test(filled[0]) && (filled.length === 1 || /^(#|\/\/) /.test(filled[0]))) return true;
  return lacksKey && /^(grand |sub)?(totals?|sum):?$/i.test(filled[0]);
}

/** Maps each spelling to its meaning and its rank: the lower, the surer. */
export function vocabulary<Meaning extends string>(words: Record<Meaning, string>): Map<string, [Meaning, number]> {
  const entries = Object.entries(words) as [Meaning, string][];
  return new Map(
    entries.flatMap(([meaning, list]) => list.split(" ").map((word, rank) => [word, [meaning, rank]] as const)),
  );
}

export type Meaning<Words> = Words extends Map<string, [infer Each, number]> ? Each : never;

const NODE_TYPES = vocabulary({
  source: "source generator gen supply producer substation grid extgrid externalgrid slack infeed plant",
  switch: "switch breaker circuitbreaker disconnector recloser sectionalizer sectionaliser fuse",
  tie: "tie tieswitch tieline",
  sink: "sink load consumer customer demand household",
  junction: "junction bus busbar node",
});

const SWITCH_WORDS =
  /switch(es|able)?\b|breakers?\b|\b(sectional|disconnector|recloser|fuses?\b|normally ?closed)|^(n ?c|sw|cb|lbs|closed)$/;

/** The kind of node that a cell names, in the singular or the plural. */
export function nodeTypeOf(cell: string): Meaning<typeof NODE_TYPES> | undefined {
  const word = plainWord(cell);
  return (NODE_TYPES.get(word) ?? NODE_TYPES.get(word.replace(/(?<=ch)es$|s$/, "")))?.[0];
}

/** The kind of edge that a cell names, such as "sectionalizing switch" or "tie line". */
export function edgeTypeOf(cell: string): "tie" | "switch" | "transformer" | "line" | undefined {
  const words = cell
    .slice(0, 80)
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
  if (/\b(non|not|no|without) ?(tie|switch)/.test(words)) return "line";
  if (/\bties?(\b|line|switch|branch)|\bnormally ?open|^(n ?o ?p?|open( point)?)$/.test(words)) return "tie";
  if (SWITCH_WORDS.test(words)) return "switch";
  if (/\b(transformer|trafo|xfmr)s?\b/.test(words)) return "transformer";
  return /\b(line|cable|overhead|underground|edge|branch|feeder|main|lateral|normal)(e?s)?\b/.test(words)
    ? "line"
    : undefined;
}

/** Letters and digits only, in lower case. */
export function plainWord(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
