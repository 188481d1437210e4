import Big from "big.js";
import { pathRound } from "d3-path";
import { CircleAlert, Minus, X, ZapOff } from "lucide";
import type { ComponentChildren, VNode } from "preact";
import { nameOf, percent, UTILIZATION_LABEL } from "../model/words.ts";
import { loadingColour } from "../picture/palette.ts";
import type { EdgeState, Mark, NodeState, Selection, Shape } from "../picture/scene.ts";
import type { Pen } from "../picture/surface.ts";
import { openSwitch, symbols } from "../picture/symbols.ts";
import { anyProject, scene, toggleFailure } from "../state/project.ts";
import { clearSelection, palette, show } from "../state/view.ts";
import { Button, Icon, IconButton, Slider } from "./controls.tsx";

/** A node's symbol, as in the picture. */
export function Glyph({ type }: { type: Shape | "open" }): VNode {
  if (type === "line") return <Icon shape={Minus} />;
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

export function markWith(id: string): Mark | undefined {
  return scene.value.nodes[scene.value.layout.placeOf.get(id) ?? -1];
}

export function nameFor(id: string): string {
  return nameOf(markWith(id) ?? { id });
}

/** The names of nodes, each of which shows its node in the picture. */
export function NodeLinks({ ids, children }: { ids: string[]; children?: ComponentChildren }): VNode {
  return (
    <div class="chips">
      {ids.map((id) => (
        <Button key={id} look="chip" onClick={() => show({ kind: "node", id })}>
          <span class="name">{nameFor(id)}</span>
        </Button>
      ))}
      {children}
    </div>
  );
}

interface LoadRowProps {
  state: NodeState | EdgeState;
  /** Its load as stored, which then takes the place of its flow. */
  before?: number | undefined;
  colour?: string | undefined;
}

export function LoadRow({ state, before, colour }: LoadRowProps): VNode {
  const { nodes, words } = scene.value;
  const ends = "id" in state ? [state] : [nodes[state.tail], nodes[state.head]];
  const [from, to] = ends.map(({ id }) => id);
  const target: Selection = "id" in state ? { kind: "node", id: state.id } : { kind: "edge", from, to };
  return (
    <li>
      <Button look="row load" onClick={() => show(target)}>
        <span class="name">{ends.map(nameOf).join(" → ")}</span>
        <small>{before === undefined ? words.flow(state.flow) : `${percent(before)} →`}</small>
        <span class="figure">{percent(state.loading)}</span>
        <Bar load={state.loading} before={before} colour={colour} />
      </Button>
    </li>
  );
}

export function Card({ title, glyph, children }: { title: string; glyph?: VNode; children: ComponentChildren }): VNode {
  return (
    <section class="section inspector" aria-label="Selection">
      <div class="card-head">
        {glyph}
        <h2>{title}</h2>
        <IconButton label="Clear the selection" shape={X} onClick={clearSelection} />
      </div>
      {children}
    </section>
  );
}

export function FailButton({ id }: { id: string }): VNode {
  return (
    <Button onClick={() => toggleFailure(id)} icon={ZapOff}>
      {anyProject.value.lost.includes(id) ? "Restore it" : "Fail it"}
    </Button>
  );
}

export function ViolationRow({ text, onClick }: { text: string; onClick: () => void }): VNode {
  return (
    <li>
      <Button look="row violation" onClick={onClick} icon={CircleAlert}>
        <span class="message">{text}</span>
      </Button>
    </li>
  );
}

type Change = (settings: { utilization: number }, gesture: unknown) => void;

export function UtilizationSlider({ value, max, change }: { value: number; max: number; change: Change }): VNode {
  const allowed = new Big(value).times(100).toNumber();
  return (
    <Slider
      label={UTILIZATION_LABEL}
      min={10}
      max={max * 100}
      value={allowed}
      text={`${allowed}%`}
      onInput={(percentage, gesture) => change({ utilization: percentage / 100 }, gesture)}
    />
  );
}
