import { pathRound } from "d3-path";

export type Pen = Pick<CanvasPath, "moveTo" | "lineTo" | "arc" | "rect" | "closePath">;

export interface PathStyle {
  fill?: string;
  stroke?: string;
  width?: number;
  dashed?: boolean;
}

export interface TextStyle {
  colour: string;
  size: number;
  bold?: boolean;
  halo?: string;
}

/** What the picture is drawn on, so that the screen and the saved SVG come from the same code. */
export interface Surface {
  path(style: PathStyle, draw: (pen: Pen) => void): void;
  /** `x` is the left end and `y` the baseline. */
  text(text: string, x: number, y: number, style: TextStyle): void;
  measure(text: string, style: TextStyle): number;
}

const FONTS = "'Inter Variable', Inter, Arial, sans-serif";
const DASH = [3, 4];
const HALO_WIDTH = 3.5;

export function canvasSurface(context: CanvasRenderingContext2D): Surface {
  let font = "";
  const setFont = ({ size, bold }: TextStyle): void => {
    const wanted = `${bold ? 600 : 400} ${size}px ${FONTS}`;
    if (wanted !== font) context.font = font = wanted;
  };
  context.lineJoin = "round";
  return {
    path({ fill, stroke, width = 1, dashed }, draw): void {
      context.beginPath();
      draw(context);
      if (fill) {
        context.fillStyle = fill;
        context.fill();
      }
      if (!stroke) return;
      context.strokeStyle = stroke;
      context.lineWidth = width;
      context.lineCap = dashed || width < 2 ? "butt" : "round";
      if (dashed) context.setLineDash(DASH);
      context.stroke();
      if (dashed) context.setLineDash([]);
    },
    text(text, x, y, style): void {
      setFont(style);
      if (style.halo) {
        context.strokeStyle = style.halo;
        context.lineWidth = HALO_WIDTH;
        context.strokeText(text, x, y);
      }
      context.fillStyle = style.colour;
      context.fillText(text, x, y);
    },
    measure(text, style): number {
      setFont(style);
      return context.measureText(text).width;
    },
  };
}

/** Builds elements, never markup, so that a user's text stays text. */
export function svgSurface(width: number, height: number, title: string): Surface & { markup(): string } {
  const element = (name: string, attributes: Record<string, unknown>, text?: string): SVGElement => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) if (value) made.setAttribute(key, String(value));
    // XML cannot hold these characters, even escaped.
    if (text) made.textContent = text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");
    return made;
  };
  const viewBox = `0 0 ${width} ${height}`;
  const svg = element("svg", { width, height, viewBox, "font-family": FONTS, "stroke-linejoin": "round" });
  svg.append(element("title", {}, title));
  const { measure } = canvasSurface(document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D);
  return {
    path({ fill = "none", stroke, width = 1, dashed }, draw): void {
      const d = pathRound(1);
      draw(d as Pen);
      const line = dashed ? { "stroke-dasharray": DASH.join(" ") } : { "stroke-linecap": "round" };
      svg.append(element("path", { d, fill, ...(stroke && { stroke, "stroke-width": width, ...line }) }));
    },
    text(text, x, y, style): void {
      const { colour, size, bold, halo } = style;
      // A viewer's own font may be wider, and would push the end of a name off its tag.
      const length = { textLength: measure(text, style).toFixed(1), lengthAdjust: "spacingAndGlyphs" };
      const font = { "font-size": size, "font-weight": bold && 600, ...length };
      const outline = halo && { stroke: halo, "stroke-width": HALO_WIDTH, "paint-order": "stroke" };
      svg.append(element("text", { x: x.toFixed(1), y: y.toFixed(1), fill: colour, ...font, ...outline }, text));
    },
    measure,
    markup: () => new XMLSerializer().serializeToString(svg),
  };
}
