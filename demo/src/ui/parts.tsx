import { pathRound } from "d3-path";
import type { Node } from "gridbalance";
import type { VNode } from "preact";
import { nameOf } from "../model/words.ts";
import { loadingColour } from "../picture/palette.ts";
import type { Pen } from "../picture/surface.ts";
import { openSwitch, symbols } from "../picture/symbols.ts";
import { layout, network } from "../state/scene.ts";
import { palette, show } from "../state/view.ts";
import { Button } from "./controls.tsx";

/** A node's symbol, as in the picture. */
export function Glyph({ type }: { type: Node["type"] | "open" }): VNode {
  const path = pathRound(2);
  (type === "open" ? openSwitch : symbols[type])(
    path as Pen,
    7,
    type === "source" ? 8 : 7,
    type === "source" ? 6.5 : 5.2,
  );
  return (
    <svg class={`glyph ${type}`} viewBox="0 0 14 14" aria-hidden="true">
      <path d={String(path)} />
    </svg>
  );
}

/** A load as a bar, with a tick where it stood before. */
export function Bar({ load, before, colour }: { load: number; before?: number; colour?: string }): VNode {
  const along = (value: number): string => `${Math.min(value, 1) * 100}%`;
  return (
    <span class="bar" aria-hidden="true">
      <span style={{ width: along(load), background: colour ?? loadingColour(palette.value, load) }} />
      {before !== undefined && <i style={{ left: along(before) }} />}
    </span>
  );
}

export function nodeWith(id: string): Node | undefined {
  return network.value.nodes[layout.value.placeOf.get(id) ?? -1];
}

export function nameFor(id: string): string {
  const node = nodeWith(id);
  return node ? nameOf(node) : id;
}

/** A node's name, which shows it in the picture. */
export function NodeLink({ id }: { id: string }): VNode {
  return (
    <Button look="chip" onClick={() => show({ kind: "node", id })}>
      <span class="name">{nameFor(id)}</span>
    </Button>
  );
}
