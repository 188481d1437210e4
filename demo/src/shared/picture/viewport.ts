import { select } from "d3-selection";
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import { type Box, type Camera, cameraOn, type Frame, frameOf, type Hit, hitTest } from "./frame.ts";
import type { Layout } from "./layout.ts";
import { type Look, paint } from "./paint.ts";
import type { Scene } from "./scene.ts";
import { canvasSurface } from "./surface.ts";

/** With more edges in view, a gesture slides the last painting, which is redone when the gesture rests. */
const LIVE_EDGES = 1200;
const REST_MS = 110;
/** A slid painting has this much more around it, as a part of the view's size. */
const OVERSCAN = 0.25;
const REVEAL_SPACING = 64;

/** Keeps a canvas painted, and pans and zooms it. */
export class Viewport {
  private readonly host: HTMLElement;
  private readonly canvas: HTMLCanvasElement;
  private readonly covered: () => Box[];
  private readonly zoomer = zoom<HTMLElement, unknown>().clickDistance(4);
  private readonly resizes = new ResizeObserver(() => this.resized());
  private shown?: { scene: Scene; look: Look };
  private painted?: { frame: Frame; camera: Camera; margin: number };
  private camera: ZoomTransform = zoomIdentity;
  /** Until the user moves it, the camera keeps the whole network in view. */
  private fitted = true;
  private size = { width: 0, height: 0 };
  private nextFrame = 0;
  private rest = 0;

  constructor(host: HTMLElement, canvas: HTMLCanvasElement, covered: () => Box[]) {
    this.host = host;
    this.canvas = canvas;
    this.covered = covered;
    this.zoomer.on("zoom", (event: D3ZoomEvent<HTMLElement, unknown>) => {
      this.camera = event.transform;
      if (event.sourceEvent) this.fitted = false;
      if (event.sourceEvent && (this.painted?.frame.edges.length ?? 0) > LIVE_EDGES) this.slide();
      else this.repaint();
    });
    select(host).call(this.zoomer).on("dblclick.zoom", null);
    this.resizes.observe(host);
    document.fonts.addEventListener("loadingdone", this.repaint);
  }

  dispose(): void {
    this.resizes.disconnect();
    document.fonts.removeEventListener("loadingdone", this.repaint);
    cancelAnimationFrame(this.nextFrame);
    clearTimeout(this.rest);
  }

  show(scene: Scene, look: Look): void {
    const before = this.shown?.scene.layout;
    this.shown = { scene, look };
    if (before !== scene.layout) {
      const ids = [...scene.layout.placeOf.keys()];
      const isEdit = Math.abs(ids.length - (before?.x.length ?? 0)) <= 1 && before?.placeOf.has(ids[0]);
      if (this.fitted || !isEdit) this.fitAll();
    }
    this.repaint();
  }

  fitAll(): void {
    if (!this.shown) return;
    const { layout } = this.shown.scene;
    const camera = cameraOn(layout, this.freeBox());
    this.zoomer.scaleExtent([camera.k / 3, Math.max(camera.k * 4, 1500 / layout.spacing)]);
    this.moveTo(camera);
    this.fitted = true;
  }

  /** Brings nodes into view, close enough to read, unless they already are. */
  reveal(ids: string[]): void {
    const layout = this.shown?.scene.layout;
    const places = ids.flatMap((id) => layout?.placeOf.get(id) ?? []);
    if (!layout || places.length === 0) return;
    const spacing = layout.spacing * this.camera.k;
    const inView = places.every((place) => this.isInView(layout, place));
    if (inView && spacing > REVEAL_SPACING / 3) return;
    this.moveTo(cameraOn(layout, this.freeBox(), places, Math.max(spacing, REVEAL_SPACING)));
    this.fitted = false;
  }

  /** Pans to a node that is out of view, and keeps the zoom. */
  follow(id: string): void {
    const layout = this.shown?.scene.layout;
    const place = layout?.placeOf.get(id);
    if (!layout || place === undefined || this.isInView(layout, place)) return;
    this.zoomer.translateTo(select(this.host), layout.x[place], layout.y[place]);
  }

  zoomBy(factor: number): void {
    this.zoomer.scaleBy(select(this.host), factor);
    this.fitted = false;
  }

  panBy(x: number, y: number): void {
    this.zoomer.translateBy(select(this.host), x / this.camera.k, y / this.camera.k);
    this.fitted = false;
  }

  /** What is at a point of the host, and whether it is drawn large enough to be told from its neighbours. */
  at(x: number, y: number, reach: number): (Hit & { distinct: boolean }) | undefined {
    if (this.painted?.camera !== this.camera || this.painted.frame.scene.layout !== this.shown?.scene.layout) return;
    const { frame, margin } = this.painted;
    const hit = hitTest(frame, x + margin, y + margin, reach);
    return hit && { ...hit, distinct: frame.spacing > 8 };
  }

  readonly repaint = (): void => {
    this.nextFrame ||= requestAnimationFrame(() => {
      this.nextFrame = 0;
      this.paintNow();
    });
  };

  private isInView(layout: Layout, place: number): boolean {
    const [x, y] = this.camera.apply([layout.x[place], layout.y[place]]);
    return x > 20 && x < this.size.width - 20 && y > 20 && y < this.size.height - 20;
  }

  private freeBox(): Box {
    const { width, height } = this.size;
    // The outermost nodes of a small network have labels, which need room.
    const ample = (this.shown?.scene.nodes.length ?? 0) < 200;
    const side = ample ? Math.min(72, width * 0.12) : 20;
    const [top, bottom] = ample ? [Math.min(104, height * 0.22), Math.min(72, height * 0.17)] : [64, 50];
    return { left: side, top, width: width - 2 * side, height: height - top - bottom };
  }

  private moveTo({ k, x, y }: Camera): void {
    this.zoomer.transform(select(this.host), zoomIdentity.translate(x, y).scale(k));
  }

  private resized(): void {
    const before = this.size;
    this.size = { width: this.host.clientWidth, height: this.host.clientHeight };
    if (this.fitted) this.fitAll();
    else this.panBy((this.size.width - before.width) / 2, (this.size.height - before.height) / 2);
  }

  private slide(): void {
    if (!this.painted) return;
    const { camera, margin } = this.painted;
    const scale = this.camera.k / camera.k;
    const [x, y] = [this.camera.x - (camera.x + margin) * scale, this.camera.y - (camera.y + margin) * scale];
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
    clearTimeout(this.rest);
    this.rest = window.setTimeout(this.repaint, REST_MS);
  }

  private paintNow(): void {
    if (!this.shown || this.size.width === 0) return;
    const { canvas, camera, size } = this;
    const { scene, look } = this.shown;
    let frame = frameOf(scene, camera, size.width, size.height);
    const slides = frame.edges.length > LIVE_EDGES && frame.edges.length < scene.edges.length;
    const margin = slides ? Math.round(OVERSCAN * Math.max(size.width, size.height)) : 0;
    const [width, height] = [size.width + 2 * margin, size.height + 2 * margin];
    if (slides) frame = frameOf(scene, { k: camera.k, x: camera.x + margin, y: camera.y + margin }, width, height);

    const ratio = Math.min(devicePixelRatio, 2);
    if (canvas.width !== Math.round(width * ratio)) canvas.width = Math.round(width * ratio);
    if (canvas.height !== Math.round(height * ratio)) canvas.height = Math.round(height * ratio);
    const transform = `translate(${-margin}px, ${-margin}px)`;
    Object.assign(canvas.style, {
      width: `${canvas.width / ratio}px`,
      height: `${canvas.height / ratio}px`,
      transform,
    });
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    const covered = this.covered().map((box) => ({ ...box, left: box.left + margin, top: box.top + margin }));
    paint(canvasSurface(context), frame, { ...look, covered });
    this.painted = { frame, camera, margin };
  }
}
