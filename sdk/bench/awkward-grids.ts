// Grids whose shapes are the hardest on a plan's limits.
import type { Branch, Grid, PlanOptions } from "gridbalance";

type Position = "fixed" | "closed" | "open";

/** Collects a 20 kV grid whose loads draw about 10 MW in all. */
class Builder {
  readonly grid: Grid & Required<Pick<Grid, "loads">> = {
    format: "gridbalance-grid",
    version: 1,
    buses: [],
    branches: [],
    sources: [],
    loads: [],
  };

  constructor(
    readonly size: number,
    readonly ohms: number,
  ) {}

  source(): string {
    const bus = this.#bus();
    this.grid.sources.push({ id: `grid ${bus}`, bus, maxMw: 20 });
    return bus;
  }

  load(): string {
    const bus = this.#bus();
    const p = (1.5 * (1 + ((this.grid.buses.length * 7919) % 13))) / this.size;
    this.grid.loads.push({ id: bus, bus, p, q: p / 4 });
    return bus;
  }

  line(from: string, to: string, position: Position, more: Partial<Branch> = {}): void {
    const id = `l${this.grid.branches.length}`;
    const switches = position === "fixed" ? [] : [{ id: `s${id}`, open: position === "open" }];
    this.grid.branches.push({ id, from, to, r: this.ohms, x: this.ohms, maxKa: 0.6, switches, ...more });
  }

  get full(): boolean {
    return this.grid.buses.length >= this.size;
  }

  #bus(): string {
    const id = `b${this.grid.buses.length}`;
    this.grid.buses.push({ id, kv: 20 });
    return id;
  }
}

/** A busbar with dark spurs, of which every second one is too weak to close. */
export function darkSpurs(spurs: number): Grid {
  const b = new Builder(spurs + 2, 0.5);
  const [source, busbar] = [b.source(), b.load()];
  b.line(source, busbar, "fixed");
  for (let i = 0; i < spurs; i++) b.line(busbar, b.load(), "open", i % 2 === 0 ? {} : { maxKa: 1e-7 });
  return b.grid;
}

/** Two feeders side by side, with a rung at every bus. */
export function ladder(size: number, rails: Position, rungs: Position): Grid {
  const b = new Builder(size, 4 / size);
  let ends = [b.source(), b.source()];
  while (!b.full) {
    const buses = [b.load(), b.load()];
    for (const side of [0, 1]) b.line(ends[side], buses[side], rails);
    b.line(buses[0], buses[1], rungs);
    ends = buses;
  }
  return b.grid;
}

/** Two sources, and a choice between them for every consumer. */
function hub(size: number): Grid {
  const b = new Builder(size, 0.5);
  const [west, east] = [b.source(), b.source()];
  while (!b.full) {
    const bus = b.load();
    b.line(west, bus, "closed");
    b.line(east, bus, "open");
  }
  return b.grid;
}

/** Rings of five buses, each a part of its own. */
function rings(size: number): Grid {
  const b = new Builder(size, 0.5);
  while (!b.full) {
    const ring = [b.source(), b.load(), b.load(), b.load(), b.load()];
    for (const [i, bus] of ring.entries()) b.line(bus, ring[(i + 1) % 5], i === 4 ? "open" : "closed");
  }
  return b.grid;
}

/** One feeder, with a tie from its end to a second source. */
export function line(size: number, position: Position): Grid {
  const b = new Builder(size, 2 / size);
  const [first, second] = [b.source(), b.source()];
  let last = first;
  while (!b.full) {
    const bus = b.load();
    b.line(last, bus, position);
    last = bus;
  }
  b.line(last, second, "open");
  return b.grid;
}

/** Rows that hang on the first column, with the given number of other lines between them. It is fed at a corner. */
export function lattice(side: number, along: Position, across: Position, rungs = Infinity): Grid {
  const b = new Builder(side * side, 2 / side);
  const buses = Array.from({ length: side * side }, (_, i) => (i === 0 ? b.source() : b.load()));
  let left = rungs;
  for (const [i, bus] of buses.entries()) {
    if (i % side > 0) b.line(buses[i - 1], bus, along);
    if (i >= side && i % side === 0) b.line(buses[i - side], bus, along);
    else if (i >= side && left-- > 0) b.line(buses[i - side], bus, across);
  }
  if (along === "fixed") {
    const spur = b.load();
    b.line(buses[1], spur, "closed");
    b.line(buses[side + 1], spur, "open");
  }
  return b.grid;
}

const LOSSES: PlanOptions = { objective: "min-losses" };

export const AWKWARD_GRIDS: Record<string, () => [grid: Grid, options?: PlanOptions]> = {
  "hub with 4,000 dark spurs": () => [darkSpurs(4000)],
  "ladder of 40,000, no switches": () => [ladder(40_000, "fixed", "fixed")],
  "ladder of 100,000": () => [ladder(100_000, "closed", "open")],
  "ladder of 100,000, all closed": () => [ladder(100_000, "closed", "closed")],
  "hub of 100,000": () => [hub(100_000)],
  "20,000 parts": () => [rings(100_000)],
  "20,000 parts, with a cap": () => [rings(100_000), { maxActions: 100 }],
  "lattice of 100 × 100, losses": () => [lattice(100, "closed", "open"), LOSSES],
  "20,000 with 15,000 ties, losses": () => [lattice(141, "closed", "open", 15_000), LOSSES],
  "mesh of 19,881, one spur": () => [lattice(141, "fixed", "fixed")],
  "line of 100,000, one lost": () => [line(100_000, "closed"), { lost: ["l0"] }],
  "line of 100,000, all open": () => [line(100_000, "open")],
};
