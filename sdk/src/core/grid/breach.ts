// The module's findings with ids in place of indices, before they are put into words. A figure that does not exist is NaN.
import type { EncodedGrid } from "./encode.ts";
import type * as wire from "./wire.generated.ts";

const LIST_OF = { "bus-element": "buses", "branch-element": "branches", "source-element": "sources" } as const;

export type Element = { list: (typeof LIST_OF)[wire.ElementKind]; id: string };
export type Breach = Omit<wire.Violation, "element"> & { element: Element };
export type Finding = Omit<wire.Note, "element" | "violation"> & {
  element: Element | undefined;
  breach: Breach | undefined;
};

function elementOf({ kind, index }: wire.Element, grid: EncodedGrid): Element {
  return { list: LIST_OF[kind], id: grid[LIST_OF[kind]].ids[index] };
}

export function breachOf({ kind, element, value, limit, cause }: wire.Violation, grid: EncodedGrid): Breach {
  return { kind, element: elementOf(element, grid), value, limit, cause };
}

export function findingOf({ element, violation, ...note }: wire.Note, grid: EncodedGrid): Finding {
  return { ...note, element: element && elementOf(element, grid), breach: violation && breachOf(violation, grid) };
}
