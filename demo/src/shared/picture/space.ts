import type { Box } from "./frame.ts";

const CELL = 3;
const [LINE, TAKEN] = [1, 2];

/** Which parts of the picture are in use, so that labels never pile up. */
export class Space {
  private readonly columns: number;
  private readonly rows: number;
  private readonly cells: Uint8Array;

  constructor(width: number, height: number) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /** A label may cross a line, though it would rather not. */
  addLine(x1: number, y1: number, x2: number, y2: number): void {
    const steps = Math.min(600, Math.ceil(Math.hypot(x2 - x1, y2 - y1) / CELL)) || 1;
    for (let step = 0; step <= steps; step++) {
      const column = Math.floor((x1 + ((x2 - x1) * step) / steps) / CELL);
      const row = Math.floor((y1 + ((y2 - y1) * step) / steps) / CELL);
      if (column >= 0 && column < this.columns && row >= 0 && row < this.rows) {
        this.cells[row * this.columns + column] ||= LINE;
      }
    }
  }

  take(box: Box): void {
    const [left, top, right, bottom] = cellsOf(box);
    const [first, last] = [Math.max(left, 0), Math.min(right, this.columns - 1)];
    if (first > last) return;
    for (let row = Math.max(top, 0); row <= Math.min(bottom, this.rows - 1); row++) {
      this.cells.fill(TAKEN, row * this.columns + first, row * this.columns + last + 1);
    }
  }

  /** How much of lines a box would cover. Infinite where it is out of view or on something taken. */
  cost(box: Box): number {
    const [left, top, right, bottom] = cellsOf(box);
    if (left < 0 || top < 0 || right >= this.columns || bottom >= this.rows) return Infinity;
    let lines = 0;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const cell = this.cells[row * this.columns + column];
        if (cell === TAKEN) return Infinity;
        lines += cell;
      }
    }
    return lines;
  }
}

function cellsOf({ left, top, width, height }: Box): number[] {
  return [left, top, left + width, top + height].map((value) => Math.floor(value / CELL));
}
