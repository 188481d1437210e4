import type { Branch, Bus, Grid, Source } from "gridbalance";
import { tidySum } from "gridbalance/report";
import { nameOf } from "../../shared/model/words.ts";
import type { Link } from "../../shared/picture/graph.ts";
import type { Mark } from "../../shared/picture/scene.ts";

/** A bus, branch or source, as a node of the picture. `index` is its place in the grid's own list. */
export type GridElement = Mark & { index: number } & (
    | { kind: "bus"; item: Bus; demand: number }
    | { kind: "branch"; item: Branch }
    | { kind: "source"; item: Source }
  );

/** A grid as the picture draws it: a node for each bus, then one in the middle of each branch, then one for each source. */
export interface Drawing {
  grid: Grid;
  elements: GridElement[];
  /** The two halves of each branch, then a link from each source. */
  links: Link[];
  totalDemand: number;
  busPlace: Map<string, number>;
  /** Branches and sources share one set of ids. */
  equipmentPlace: Map<string, number>;
}

export function drawingOf(grid: Grid): Drawing {
  const { buses, branches, sources, loads = [] } = grid;
  const busPlace = new Map(buses.map(({ id }, index) => [id, index]));
  const equipmentPlace = new Map([...branches, ...sources].map(({ id }, index) => [id, buses.length + index]));
  const demands = new Map<string, number>();
  for (const { bus, p, outOfService } of loads) if (!outOfService) demands.set(bus, (demands.get(bus) ?? 0) + p);

  // A bus may have the id of a branch, but a node's id must be its own.
  const nodeId = (bus: string): string => {
    let id = bus;
    while (equipmentPlace.has(id) || (id !== bus && busPlace.has(id))) id = `bus ${id}`;
    return id;
  };
  const elements = [
    ...buses.map((item, index): GridElement => {
      const [id, demand] = [nodeId(item.id), demands.get(item.id) ?? 0];
      return { kind: "bus", index, item, id, label: item.label, shape: "sink", demand, isJunction: demand === 0 };
    }),
    ...branches.map((item, index): GridElement => {
      const { id, label, type, switches = [] } = item;
      const aliases = switches.flatMap((each) => [each.id, nameOf(each)]);
      return { kind: "branch", index, item, id, label, shape: type === "transformer" ? type : "line", aliases };
    }),
    ...sources.map(
      (item, index): GridElement => ({ kind: "source", index, item, id: item.id, label: item.label, shape: "source" }),
    ),
  ];
  const links = [
    ...branches.flatMap(({ id, from, to }) => [
      { from: nodeId(from), to: id },
      { from: id, to: nodeId(to) },
    ]),
    ...sources.map(({ id, bus }) => ({ from: id, to: nodeId(bus) })),
  ];
  return { grid, elements, links, totalDemand: tidySum([...demands.values()]), busPlace, equipmentPlace };
}

export function isOpenAsStored({ outOfService, switches = [] }: Branch): boolean {
  return outOfService === true || switches.some(({ open }) => open);
}

export function isSwitchable({ outOfService, switches = [] }: Branch): boolean {
  return !outOfService && switches.length > 0;
}

/** The place of the node that a violation is about. */
export function placeOfViolation(drawing: Drawing, { kind, id }: { kind: string; id: string }): number | undefined {
  return kind === "overload" ? drawing.equipmentPlace.get(id) : drawing.busPlace.get(id);
}
