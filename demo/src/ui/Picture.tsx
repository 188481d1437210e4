import { effect, useSignal } from "@preact/signals";
import { Maximize, Minus, Plus } from "lucide";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { answerOf } from "../model/outcome.ts";
import { amount, count, nameOf, percent } from "../model/words.ts";
import type { Box, Hit } from "../picture/frame.ts";
import { LOADING_BANDS } from "../picture/palette.ts";
import { Viewport } from "../picture/viewport.ts";
import { project } from "../state/project.ts";
import { colours, flip, isFlippable, network, scene, shown } from "../state/scene.ts";
import { colourBy, palette, revealed, selection, show } from "../state/view.ts";
import { Choice, IconButton } from "./controls.tsx";
import { NodePicker } from "./NodePicker.tsx";
import { Glyph } from "./parts.tsx";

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
      () => view.dispose(),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, []);

  const hitAt = (event: MouseEvent): ReturnType<Viewport["at"]> =>
    viewport.current?.at(event.offsetX, event.offsetY, (event as PointerEvent).pointerType === "touch" ? 18 : 9);
  const onClick = (event: MouseEvent): void => {
    const hit = hitAt(event);
    tip.value = undefined;
    if (hit?.kind !== "edge") {
      selection.value = hit && { kind: "node", id: network.value.nodes[hit.place].id };
      return;
    }
    const { from, to } = network.value.edges[hit.place];
    selection.value = { kind: "edge", from, to };
    if (hit.distinct && !event.shiftKey) flip(hit.place);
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
        aria-label="The network. Arrow keys pan, plus and minus zoom, 0 fits. Use Find a node to inspect and edit."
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
        <NodePicker id="find" label="Find a node" onPick={(id) => show({ kind: "node", id })} />
      </div>
      <div class="overlay zoom">
        <IconButton label="Zoom in" shape={Plus} onClick={() => press("+")} />
        <IconButton label="Zoom out" shape={Minus} onClick={() => press("-")} />
        <IconButton label="Fit the network" shape={Maximize} onClick={() => press("0")} />
      </div>
      <ColourChoice />
      <Legend />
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
  const { nodes, edges, unit } = scene.peek();
  const { flow, loading } = (kind === "node" ? nodes : edges)[place];
  const figures = [!Number.isNaN(flow) && amount(flow, unit), !Number.isNaN(loading) && percent(loading)];
  if (kind === "edge")
    return [...figures, flips && isFlippable(place) ? "Click to flip" : "Click to select"].filter(Boolean).join(" · ");
  const { studied } = nodes[place];
  return [nameOf(studied), studied.type === "sink" && amount(studied.demand, unit), ...figures]
    .filter(Boolean)
    .join(" · ");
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
  const { name, network } = project.value;
  return (
    <div class="overlay title">
      <h2 class="name">{name}</h2>
      <p class="hint">
        {count(network.nodes.length, "node")} · {count(network.edges.length, "line")}
      </p>
    </div>
  );
}

function ColourChoice(): VNode {
  return (
    <div class="overlay colours">
      <Choice
        legend="Colour by"
        hideLegend
        look="segments"
        value={colourBy.value}
        options={[
          { value: "loading", title: "Loading" },
          { value: "area", title: "Supply area" },
        ]}
        onChange={(value) => {
          colourBy.value = value;
        }}
      />
    </div>
  );
}

function Legend(): VNode {
  return (
    <div class="legend">
      <ul aria-label="Symbols">
        {(["source", "switch", "open", "sink"] as const).map((type) => (
          <li key={type}>
            <Glyph type={type} />
            {type}
          </li>
        ))}
        {answerOf(shown.value)?.actions?.[0] && (
          <li>
            <svg class="glyph open" viewBox="0 0 14 14" aria-hidden="true">
              <circle cx="7" cy="7" r="6.2" />
              <circle cx="7" cy="7" r="2.5" />
            </svg>
            action
          </li>
        )}
      </ul>
      {colourBy.value === "area" && <p>One colour for each source; grey has several, or none.</p>}
      {colourBy.value === "loading" && (
        <ul class="bands" aria-label="Colours of loading">
          {LOADING_BANDS.map(({ words }, band) => (
            <li key={words} style={{ borderColor: palette.value.loading[band] }}>
              {words}
            </li>
          ))}
          <li style={{ borderColor: palette.value.unrated }}>unrated</li>
        </ul>
      )}
    </div>
  );
}
