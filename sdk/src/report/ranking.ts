/** How bad a result is. It is small, so thousands can be kept. Only `worstFirst` gives its numbers a meaning. */
export type Severity = readonly number[];

/** For `sort`, on rows of one batch. Rows that are equally bad keep their order. */
export function worstFirst(a: { severity: Severity }, b: { severity: Severity }): number {
  return a.severity.map((figure, i) => b.severity[i] - figure).find(Boolean) ?? 0;
}
