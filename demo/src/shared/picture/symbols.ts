import type { Shape } from "./scene.ts";
import type { Pen } from "./surface.ts";

export function circle(pen: Pen, x: number, y: number, radius: number): void {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

export function segment(pen: Pen, x1: number, y1: number, x2: number, y2: number): void {
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
}

function triangle(pen: Pen, x: number, y: number, radius: number): void {
  segment(pen, x, y - radius * 1.1, x + radius, y + radius * 0.7);
  pen.lineTo(x - radius, y + radius * 0.7);
  pen.closePath();
}

function square(pen: Pen, x: number, y: number, radius: number): void {
  const half = radius * 0.82;
  pen.rect(x - half, y - half, 2 * half, 2 * half);
}

function twoCoils(pen: Pen, x: number, y: number, radius: number): void {
  for (const side of [-1, 1]) circle(pen, x + side * radius * 0.4, y, radius * 0.7);
}

export const symbols: Record<Shape, typeof circle> = {
  source: triangle,
  switch: circle,
  sink: square,
  transformer: twoCoils,
  line: circle,
};

/** Stands above and to the right of the symbol that it locks. */
export function padlock(pen: Pen, x: number, y: number, radius: number): void {
  const [middle, top] = [x + radius + 6, y - radius - 7];
  pen.rect(middle - 4, top, 8, 6);
  pen.moveTo(middle - 2.5, top);
  pen.arc(middle, top - 2, 2.5, Math.PI, 0);
  pen.lineTo(middle + 2.5, top);
}

/** A ring with a bar through it. */
export function openSwitch(pen: Pen, x: number, y: number, radius: number): void {
  circle(pen, x, y, radius);
  segment(pen, x - radius * 0.7, y + radius * 0.7, x + radius * 0.7, y - radius * 0.7);
}

export function cross(pen: Pen, x: number, y: number, radius: number): void {
  segment(pen, x - radius, y - radius, x + radius, y + radius);
  segment(pen, x - radius, y + radius, x + radius, y - radius);
}

/** An arrowhead centred on a point, along the unit vector (dx, dy). */
export function arrowhead(pen: Pen, x: number, y: number, dx: number, dy: number, size: number): void {
  const [backX, backY, wing] = [x - dx * size * 0.8, y - dy * size * 0.8, size * 0.85];
  segment(pen, x + dx * size, y + dy * size, backX - dy * wing, backY + dx * wing);
  pen.lineTo(backX + dy * wing, backY - dx * wing);
  pen.closePath();
}
