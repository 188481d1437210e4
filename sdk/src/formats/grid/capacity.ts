import type { Bus } from "../../core/grid/types.ts";
import { append } from "../../core/groups.ts";
import { tidySum } from "../decimal.ts";
import type { Warnings } from "../messages.ts";
import { conducts, type Link } from "./links.ts";
import type { Power, Supply } from "./power.ts";
import { Zones } from "./zones.ts";

/** A maximum of so many times the total demand stands for "no limit", as 9999 and 1e9 often do. */
const PLACEHOLDER_RATIO = 1000;
const CURE = "Set the real capacity with sourceCapacity (--source-capacity)";
const APART =
  "A grid connection's transformers feed separate busbars. The model adds their ratings, and does not balance their loading";
const STANDBY = `A grid connection's capacity leaves out its standby transformers, which are switched off. ${CURE}`;

/** Gives every supply a capacity: the override, its stated maximum, its transformers' rating, or the total demand. */
export function supplyCapacities(
  links: Link[],
  { supplies, demands }: Power,
  override: number | undefined,
  warnings: Warnings,
): Map<Supply, number> {
  const total = tidySum([...demands.values()]);
  // A source needs a capacity above 0, even where nothing is drawn.
  const fallback = total || 1;
  const assumed = total > 0 ? `the total demand, ${total} MW` : "1 MW";
  let transformersOf: ((bus: Bus) => Transformers | undefined) | undefined;
  const firstUsers = new Map<Transformers, string>();

  const capacityOf = ({ id, bus, gridConnection, maximum }: Supply): number => {
    if (gridConnection && override !== undefined) return override;
    if (usable(maximum)) {
      if (gridConnection && total > 0 && maximum > PLACEHOLDER_RATIO * total) {
        warnings.addItem(
          `A stated maximum of over ${PLACEHOLDER_RATIO} times the total demand may be a placeholder. ${CURE}`,
          id,
        );
      }
      return maximum;
    }
    if (!gridConnection) {
      warnings.addItem(`Generators with no stated maximum are given ${assumed}`, id);
      return fallback;
    }
    transformersOf ??= transformerFinder(links, demands);
    const transformers = transformersOf(bus);
    if (transformers && usable(transformers.rating)) {
      const first = firstUsers.get(transformers);
      if (!first) firstUsers.set(transformers, id);
      else
        warnings.addItem(
          `Grid connections that share their transformers are each given the whole rating. ${CURE}`,
          `${id} with ${first}`,
        );
      if (transformers.bypassed) {
        warnings.addItem(
          `Demand on a grid connection's own busbar counts against its transformers' rating. ${CURE}`,
          id,
        );
      }
      if (transformers.apart) warnings.addItem(APART, id);
      if (transformers.standby) warnings.addItem(STANDBY, id);
      return transformers.rating;
    }
    warnings.addItem(`Grid connections with no stated maximum and no transformer are given ${assumed}. ${CURE}`, id);
    return fallback;
  };

  if (override !== undefined && !supplies.some(({ gridConnection }) => gridConnection)) {
    warnings.add("sourceCapacity has no effect, as the file has no grid connection.");
  }
  return new Map(supplies.map((supply) => [supply, capacityOf(supply)]));
}

function usable(capacity: number | undefined): capacity is number {
  return capacity !== undefined && Number.isFinite(capacity) && capacity > 0;
}

/** The transformers on one voltage level. */
interface Transformers {
  rating: number;
  /** Whether demand is drawn on that level, and so does not pass them. */
  bypassed: boolean;
  /** Whether switches could shift load between them. */
  apart: boolean;
  /** Whether one more is switched off. */
  standby: boolean;
}

/**
 * A connection's transformers are those that its power must pass: the ones on its busbar if no line leaves that, or
 * else the ones on its voltage level if nothing is drawn there. A local transformer beside outgoing feeders is not one.
 */
function transformerFinder(links: Link[], demands: Map<Bus, number>): (bus: Bus) => Transformers | undefined {
  const closed = links.filter(conducts);
  const busbars = new Zones(closed.filter(({ type }) => type === "coupler"));
  const levels = new Zones(closed.filter(({ type }) => type !== "transformer"));
  const reach = new Zones(links.filter(({ type, state }) => type !== "transformer" && state !== "locked"));
  const lineEnds = closed.filter(({ type }) => type === "line").flatMap(({ from, to }) => [from, to]);
  const withLines = new Set(lineEnds.map((bus) => busbars.of(bus)));
  const withDemand = new Set([...demands].filter(([, demand]) => demand !== 0).map(([bus]) => levels.of(bus)));

  const transformers = new Map<Bus, Link[]>();
  for (const link of links) {
    if (link.type !== "transformer" || link.state === "locked") continue;
    for (const level of new Set([levels.of(link.from), levels.of(link.to)])) append(transformers, level, link);
  }
  const ratings = new Map<Bus, Transformers>();
  for (const [level, all] of transformers) {
    // A standby connection has only open ones.
    const counted = all.some(conducts) ? all.filter(conducts) : all;
    const fed = new Set(counted.map(({ from, to }) => busbars.of(levels.of(from) === level ? to : from)));
    ratings.set(level, {
      rating: tidySum(counted.map(({ rating }) => rating)),
      bypassed: withDemand.has(level),
      apart: new Set([...fed].map((busbar) => reach.of(busbar))).size < fed.size,
      standby: counted.length < all.length,
    });
  }
  return (bus) =>
    withLines.has(busbars.of(bus)) && withDemand.has(levels.of(bus)) ? undefined : ratings.get(levels.of(bus));
}
