import { effect, useSignal } from "@preact/signals";
import { Maximize, Minus, Plus } from "lucide";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { dotted, nameOf, percent } from "../model/words.ts";
import type { Box, Hit } from "../picture/frame.ts";
import { Viewport } from "../picture/viewport.ts";
import { anyProject, colours, level, scene } from "../state/project.ts";
import { followed, revealed, selection, show } from "../state/view.ts";
import { IconButton } from "./controls.tsx";
import { ColourChoice } from "./Legend.tsx";
import { NodePicker } from "./NodePicker.tsx";

const ZOOM_STEP = 1.6;
const PAN_STEP = 80;

const KEYS: Record<string, (viewport: Viewport) => void> = {
  ArrowLeft: (viewport) => viewport.panBy(PAN_STEP, 0),
  ArrowRight: (viewport) => viewport.panBy(-PAN_STEP, 0),
  ArrowUp: (viewport) => viewport.panBy(0, PAN_STEP),
  ArrowDown: (viewport) => viewport.panBy(0, -PAN_STEP),
  "+": (viewport) => viewport.zoomBy(ZOOM_STEP),
  "=": (viewport) => viewport.zoomBy(ZOOM_STEP),
  "-": (viewport) => viewport.zoomBy(1 / ZOOM_STEP),
  "0": (viewport) => viewport.fitAll(),
};

interface Tip {
  text: string;
  x: number;
  y: number;
}

export function Picture(): VNode {
  const { findLabel, flipping, Caption } = level.value;
  const host = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const viewport = useRef<Viewport | undefined>(undefined);
  const tip = useSignal<Tip | undefined>(undefined);

  useEffect(() => {
    const element = host.current as HTMLElement;
    const view = new Viewport(element, canvas.current as HTMLCanvasElement, () => coveredParts(element));
    viewport.current = view;
    const stops = [
      effect(() => view.show(scene.value, { colours: colours.value, selection: selection.value })),
      effect(() => {
        view.reveal(revealed.value);
        if (revealed.value.length > 0) element.scrollIntoView({ block: "nearest" });
      }),
      effect(() => {
        if (!followed.value) return;
        view.follow(followed.value.id);
        element.scrollIntoView({ block: "nearest" });
      }),
      () => view.dispose(),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, []);

  const hitAt = (event: MouseEvent): ReturnType<Viewport["at"]> => {
    const reach = (event as PointerEvent).pointerType === "touch" ? 18 : 9;
    const hit = viewport.current?.at(event.offsetX, event.offsetY, reach);
    const owner = hit?.kind === "edge" ? scene.peek().edges[hit.place].owner : undefined;
    return hit && owner !== undefined ? { ...hit, kind: "node", place: owner } : hit;
  };
  const onClick = (event: MouseEvent): void => {
    const hit = hitAt(event);
    tip.value = undefined;
    const { nodes, layout } = scene.value;
    if (hit?.kind !== "edge") {
      selection.value = hit && { kind: "node", id: nodes[hit.place].id };
      return;
    }
    selection.value = { kind: "edge", from: nodes[layout.from[hit.place]].id, to: nodes[layout.to[hit.place]].id };
    if (hit.distinct && !event.shiftKey) flipping?.flip(hit.place);
  };
  const onPointerMove = (event: PointerEvent): void => {
    const hit = event.buttons === 0 && event.pointerType === "mouse" ? hitAt(event) : undefined;
    tip.value = hit && { text: describe(hit, hit.distinct), x: event.offsetX, y: event.offsetY };
  };
  const hideTip = (): void => {
    tip.value = undefined;
  };
  const press = (key: string): void => viewport.current && KEYS[key](viewport.current);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    press(event.key);
  };

  return (
    <section class="picture" aria-label="Picture">
      <div
        ref={host}
        class={tip.value ? "canvas pointing" : "canvas"}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that pan and zoom
        tabIndex={0}
        aria-label={`The network. Arrow keys pan, plus and minus zoom, 0 fits. Use ${findLabel} to inspect and edit.`}
        onClick={onClick}
        onPointerMove={onPointerMove}
        onPointerLeave={hideTip}
        onWheelCapture={hideTip}
        onKeyDown={onKeyDown}
      >
        <canvas ref={canvas} />
      </div>
      <Title />
      <div class="overlay find">
        <NodePicker id="find" label={findLabel} onPick={(id) => show({ kind: "node", id })} />
      </div>
      <div class="overlay zoom">
        <IconButton label="Zoom in" shape={Plus} onClick={() => press("+")} />
        <IconButton label="Zoom out" shape={Minus} onClick={() => press("-")} />
        <IconButton label="Fit the network" shape={Maximize} onClick={() => press("0")} />
      </div>
      <ColourChoice />
      <div>
        <Caption />
      </div>
      {tip.value && <Tooltip {...tip.value} width={host.current?.clientWidth ?? 0} />}
    </section>
  );
}

function coveredParts(host: HTMLElement): Box[] {
  const origin = host.getBoundingClientRect();
  return [...(host.parentElement?.querySelectorAll(".overlay") ?? [])].map((overlay) => {
    const { left, top, width, height } = overlay.getBoundingClientRect();
    return { left: left - origin.left, top: top - origin.top, width, height };
  });
}

function describe({ kind, place }: Hit, flips: boolean): string {
  const { nodes, edges, words } = scene.peek();
  const { flow, loading } = (kind === "node" ? nodes : edges)[place];
  const figures = [!Number.isNaN(flow) && words.flow(flow), !Number.isNaN(loading) && percent(loading)];
  if (kind === "node") return dotted([nameOf(nodes[place]), words.sink(place), ...figures]);
  return dotted([...figures, flips && level.peek().flipping?.isFlippable(place) ? "Click to flip" : "Click to select"]);
}

function Tooltip({ text, x, y, width }: Tip & { width: number }): VNode {
  const side = x > width / 2 ? { right: `${width - x + 8}px` } : { left: `${x + 12}px` };
  return (
    <div class="tip name" style={{ ...side, top: `${y - 34}px` }} aria-hidden="true">
      {text}
    </div>
  );
}

function Title(): VNode {
  return (
    <div class="overlay title">
      <h2 class="name">{anyProject.value.name}</h2>
      <p class="hint">{scene.value.words.size}</p>
    </div>
  );
}
