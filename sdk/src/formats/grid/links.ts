import type { Branch, Bus, Grid } from "../../core/grid/types.ts";
import { append } from "../../core/groups.ts";
import { tidySum } from "../decimal.ts";
import type { Warnings } from "../messages.ts";

/** One or more parallel branches, as the network sees them. */
export interface Link {
  /** Its id in the network, where it is a switch. */
  id: string;
  branches: Branch[];
  from: Bus;
  to: Bus;
  type: NonNullable<Branch["type"]>;
  /** In MVA. Infinity where there is none. */
  rating: number;
  /** A fixed link has no switch, and a locked one is out of service. A spare one is open, but feeds spare buses. */
  state: "fixed" | "closed" | "open" | "locked" | "spare";
}

export function conducts({ state }: Link): boolean {
  return state === "fixed" || state === "closed";
}

/** The buses that the network may hold, by id. */
export function workingBuses({ buses }: Grid): Map<string, Bus> {
  return new Map(buses.filter((bus) => !bus.outOfService && !bus.equivalent).map((bus) => [bus.id, bus]));
}

/** A link for each branch between two of the buses. */
export function linksOf({ branches }: Grid, buses: Map<string, Bus>): Link[] {
  const links: Link[] = [];
  for (const branch of branches) {
    const [from, to] = [buses.get(branch.from), buses.get(branch.to)];
    if (!from || !to || branch.equivalent) continue;
    const { id, type = "line" } = branch;
    links.push({ id, branches: [branch], from, to, type, rating: ratingOf(branch, from, to), state: stateOf(branch) });
  }
  return links;
}

function stateOf({ outOfService, switches }: Branch): Link["state"] {
  if (outOfService) return "locked";
  if (!switches?.length) return "fixed";
  return switches.some(({ open }) => open) ? "open" : "closed";
}

function ratingOf({ maxMva, maxKa, switches }: Branch, from: Bus, to: Bus): number {
  let rating = Math.min(maxMva ?? Infinity, threePhase(from, maxKa));
  for (const each of switches ?? []) rating = Math.min(rating, threePhase(each.at === "to" ? to : from, each.maxKa));
  return rating;
}

/** The power that a current allows, in MVA to nine decimals. */
function threePhase({ kv }: Bus, kiloamperes: number | undefined): number {
  return kv && kiloamperes ? Number((Math.sqrt(3) * kv * kiloamperes).toFixed(9)) : Infinity;
}

/** Leaves one conducting link between two buses. An open tie beside it stays a link of its own. */
export function mergeParallel(links: Link[], buses: Map<string, Bus>, warnings: Warnings): Link[] {
  const order = new Map([...buses.values()].map((bus, index) => [bus, index]));
  const pairOf = ({ from, to }: Link): number => {
    const [a, b] = [order.get(from) as number, order.get(to) as number];
    return Math.min(a, b) * order.size + Math.max(a, b);
  };
  const pairs = new Map(links.map((link) => [link.id, pairOf(link)]));
  /** A MATPOWER branch is named by its buses, and its twins by that name and a number. */
  const nameOf = (link: Link): string => {
    const stem = link.id.replace(/ \(\d+\)$/, "");
    return pairs.get(stem) === pairOf(link) ? stem : link.id;
  };

  const groups = new Map<string, Link[]>();
  for (const link of links) append(groups, `${pairOf(link)} ${conducts(link) || link.state}`, link);
  return [...groups.values()].map((group) => {
    if (group.length === 1) return { ...group[0], id: nameOf(group[0]) };
    const names = [...new Set(group.map(nameOf))];
    const id = names.length > 3 ? `${names[0]} + ${names.length - 1} more` : names.join(" + ");
    warnings.addItem(MERGED, id);
    return {
      ...group[0],
      id,
      branches: group.flatMap(({ branches }) => branches),
      state: group.some(({ state }) => state === "fixed") ? "fixed" : group[0].state,
      rating: tidySum(group.map(({ rating }) => rating)),
    };
  });
}

const MERGED =
  "Parallel branches are merged, switched as one, and their ratings added. " +
  "Real flows divide by impedance, and may overload one of them";

/** Numbers the links that would share an id, with each other or with one of the `others` of the network. */
export function numberTwins(links: Link[], others: Iterable<string>): void {
  const taken = new Set(others);
  const uses = new Map<string, number>();
  for (const link of links) {
    if (link.state === "fixed") continue;
    const name = link.id;
    let use = uses.get(name) ?? 1;
    while (taken.has(link.id)) {
      use += 1;
      link.id = `${name} (${use})`;
    }
    uses.set(name, use);
    taken.add(link.id);
  }
}
