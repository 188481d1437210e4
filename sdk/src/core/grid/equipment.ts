// Checks each kind of equipment, and turns it into what the module takes.
import type { IdIndex } from "../id-index.ts";
import { KeyChecker } from "../spelling.ts";
import { type ListName, limitOf } from "./column.ts";
import type { Item, Items } from "./items.ts";
import type { Branch, Bus, Generator, Load, Shunt, Source } from "./wire.generated.ts";

export interface Sites {
  buses: IdIndex;
  /** Lists often follow the order of the buses, so the last one found is a good guess at the next. */
  lastBus: number;
}

const keysOf = (own: string): KeyChecker =>
  new KeyChecker(["id", "label", "outOfService", "equivalent", ...own.split(" ")]);

export const KEYS: Record<ListName, KeyChecker> = {
  buses: keysOf("kv minVoltage maxVoltage x y"),
  branches: keysOf("type from to r x rReverse xReverse g b gFrom bFrom ratio shift maxKa maxMva ratedKv switches"),
  sources: keysOf("bus voltage angle maxMw"),
  loads: keysOf("bus p q constantImpedance constantCurrent"),
  generators: keysOf("bus p q voltage maxMw dispatchable"),
  shunts: keysOf("bus p q"),
};

const BRANCH_TYPES = ["line", "transformer", "coupler"];

export function busOf(bus: Item, check: Items): Bus {
  const { kv, minVoltage, maxVoltage, x, y, outOfService } = bus;
  check.number("x", x, 0);
  check.number("y", y, 0);
  return {
    kv: check.positive("kv", kv),
    minVoltage: minVoltage === 0 ? limitOf(0) : check.positive("minVoltage", minVoltage),
    maxVoltage: maxVoltage === Infinity ? limitOf(Infinity) : check.positive("maxVoltage", maxVoltage),
    outOfService: check.flag("outOfService", outOfService),
  };
}

export function branchOf(branch: Item, check: Items, sites: Sites, open: number, opens: number): Branch {
  check.word("type", branch.type, BRANCH_TYPES);
  const from = check.bus("from", branch.from, sites.buses, sites.lastBus);
  sites.lastBus = check.bus("to", branch.to, sites.buses, sites.lastBus + 1);
  const outOfService = check.flag("outOfService", branch.outOfService);
  const r = check.number("r", branch.r, 0);
  const x = check.number("x", branch.x, 0);
  const rReverse = check.number("rReverse", branch.rReverse, r);
  const xReverse = check.number("xReverse", branch.xReverse, x);
  const g = check.number("g", branch.g, 0);
  const b = check.number("b", branch.b, 0);
  const gFrom = check.number("gFrom", branch.gFrom, g / 2);
  const bFrom = check.number("bFrom", branch.bFrom, b / 2);
  return {
    from,
    to: sites.lastBus,
    open,
    opens,
    outOfService,
    impedance: [r, x],
    reverseImpedance: [rReverse, xReverse],
    shuntFrom: [gFrom, bFrom],
    shuntTo: [g - gFrom, b - bFrom],
    ratio: check.positive("ratio", branch.ratio),
    shift: check.number("shift", branch.shift, 0),
    maxKA: currentRatings(branch, check),
    maxMVA: branch.ratedKv == null ? check.rating("maxMva", branch.maxMva) : 0,
  };
}

function currentRatings(branch: Item, check: Items): [from: number, to: number] {
  const maxKa = check.rating("maxKa", branch.maxKa);
  if (branch.ratedKv == null) return [maxKa, maxKa];
  const maxMva = check.rating("maxMva", branch.maxMva);
  if (branch.maxMva == null) throw check.fault("ratedKv", "rates nothing without maxMva. Add that, or remove it.");
  const [from, to] = check.pair("ratedKv", branch.ratedKv, "the voltages of the two ends, such as [110, 20]");
  const ratingAt = (voltage: unknown): number => {
    const kv = check.positive("ratedKv", voltage);
    const current = kv > 0 ? maxMva / (Math.sqrt(3) * kv) : 0;
    return maxKa > 0 && current > 0 ? Math.min(maxKa, current) : maxKa || current;
  };
  return [ratingAt(from), ratingAt(to)];
}

export function sourceOf(source: Item, check: Items, sites: Sites): Source {
  return {
    bus: siteOf(source, check, sites),
    outOfService: check.flag("outOfService", source.outOfService),
    voltage: check.positive("voltage", source.voltage),
    angle: check.number("angle", source.angle, 0),
    maxMW: check.rating("maxMw", source.maxMw),
  };
}

export function loadOf(load: Item, check: Items, sites: Sites): Load {
  const [bus, inService] = [siteOf(load, check, sites), serviceOf(load, check)];
  const p = inService * check.number("p", load.p);
  const q = inService * check.number("q", load.q, 0);
  const current = partsOf("constantCurrent", load.constantCurrent, check);
  const impedance = partsOf("constantImpedance", load.constantImpedance, check);
  const [constantP, constantQ] = [1 - current[0] - impedance[0], 1 - current[1] - impedance[1]];
  if (Math.min(constantP, constantQ) < -1e-9) {
    throw check.fault("constantCurrent", "and constantImpedance are parts of the load, but add up to more than 1.");
  }
  return {
    bus,
    power: [p * constantP, q * constantQ],
    current: [p * current[0], q * current[1]],
    impedance: [p * impedance[0], q * impedance[1]],
  };
}

const NO_PARTS = [0, 0];

function partsOf(key: string, value: unknown, check: Items): readonly number[] {
  if (value == null) return NO_PARTS;
  return check.pair(key, value, "the parts of p and of q, such as [0.3, 0.3]").map((part) => {
    if (typeof part === "number" && part >= 0 && part <= 1) return part;
    throw check.wrong(key, "two numbers from 0 to 1", part);
  });
}

export function generatorOf(generator: Item, check: Items, sites: Sites): Generator {
  const [bus, inService] = [siteOf(generator, check, sites), serviceOf(generator, check)];
  check.flag("dispatchable", generator.dispatchable);
  if (generator.maxMw !== Infinity) check.number("maxMw", generator.maxMw, 0);
  const [p, q] = [inService * check.number("p", generator.p), inService * check.number("q", generator.q, 0)];
  return { bus, power: [p, q], voltage: inService * check.positive("voltage", generator.voltage) };
}

export function shuntOf(shunt: Item, check: Items, sites: Sites): Shunt {
  const [bus, inService] = [siteOf(shunt, check, sites), serviceOf(shunt, check)];
  return { bus, power: [inService * check.number("p", shunt.p, 0), inService * check.number("q", shunt.q, 0)] };
}

function siteOf(item: Item, check: Items, sites: Sites): number {
  sites.lastBus = check.bus("bus", item.bus, sites.buses, sites.lastBus + 1);
  return sites.lastBus;
}

/** 1, or 0 if an item is out of service: it then crosses with no power, so that indices hold. */
function serviceOf(item: Item, check: Items): number {
  return check.flag("outOfService", item.outOfService) ? 0 : 1;
}
