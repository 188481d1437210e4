import type { Generator, Load, Source } from "../../core/grid/types.ts";
import { append } from "../../core/groups.ts";
import { type Draft, element, positive, unless } from "../grid/draft.ts";
import { type Buses, type CaseBus, PV, REFERENCE } from "./buses.ts";
import type { Case } from "./case.ts";
import type { Controls } from "./write.ts";

const STATUS = 8;

/** A row of `mpc.gen` that is in service. */
interface Unit {
  row: number;
  at: CaseBus;
  p: number;
  q: number;
  voltage: number;
  maximum: number;
}

/** Adds the grid connections, generators and dispatchable loads, with the roles that `runpf` gives their buses. */
export function addGenerators(mpc: Case, buses: Buses, draft: Draft, controls: Controls): void {
  const { grid } = draft;
  if (!mpc.has("gen")) {
    for (const { bus, voltage, angle } of buses.all().filter(({ type }) => type === REFERENCE)) {
      grid.sources.push(element<Source>({ id: `grid at ${bus.id}`, bus: bus.id, voltage: unless(1, voltage), angle }));
    }
  }
  const units = unitsOf(mpc, buses, draft);
  const byBus = new Map<CaseBus, Unit[]>();
  for (const unit of units) append(byBus, unit.at, unit);
  const references = referencesAmong(
    buses.all().filter((bus) => byBus.has(bus)),
    draft,
  );
  const suppliers = new Set(
    [...references].flatMap((bus) => {
      const own = byBus.get(bus) ?? [];
      const able = own.filter(({ maximum }) => maximum > 0);
      // A reference bus is supplied whatever its Pmax, which a power flow never reads.
      return able.length > 0 ? able : own.slice(0, 1);
    }),
  );

  for (const unit of units) {
    const { row, at, p, q, maximum } = unit;
    const id = `gen ${row}`;
    const placed = { id, label: `${id} at ${at.bus.label || at.bus.id}`, bus: at.bus.id };
    // The last generator of a bus sets its voltage.
    const last = byBus.get(at)?.at(-1) ?? unit;
    const voltage = at.type === PV || references.has(at) ? last.voltage : undefined;
    if (suppliers.has(unit)) {
      grid.sources.push(
        element<Source>(placed, { voltage: unless(1, voltage), angle: at.angle, maxMw: positive(maximum) }),
      );
      controls.lose(id, [{ field: "gen", row, column: STATUS }]);
      continue;
    }
    const reactive = voltage === undefined ? q : 0;
    const maxMw = maximum === Infinity ? undefined : Math.max(maximum, 0);
    const isLoad = maxMw === 0 && p < 0;
    if (isLoad) grid.loads.push(element<Load>({ ...placed, p: -p, q: unless(0, -reactive) }));
    else if (maxMw === 0)
      draft.networkWarnings.addItem("Generators with no Pmax above 0, such as condensers, are left out", id);
    // A dispatchable load holds the voltage of a PV bus, as any generator does.
    if (isLoad && voltage === undefined) continue;
    const output = isLoad ? { p: 0 } : { p, q: unless(0, reactive) };
    grid.generators.push(element<Generator>({ ...placed, ...output, voltage, dispatchable: true, maxMw }));
  }
}

function unitsOf(mpc: Case, buses: Buses, draft: Draft): Unit[] {
  const rows = mpc.rows("gen", { GEN_BUS: 1, GEN_STATUS: STATUS, PMAX: 9 }, "PMAX");
  const readOutputs = (): { PG: number }[] => mpc.rows("gen", { PG: 2 });
  // The network needs the output only where it may be a demand.
  const outputs = rows.some(({ PMAX }) => PMAX <= 0) ? readOutputs() : draft.electrical(readOutputs);
  const setPoints = draft.electrical(() => mpc.rows("gen", { QG: 3, VG: 6 }));
  return rows.flatMap((row, i) => {
    const at = buses.find(row.GEN_BUS, row);
    if (at.bus.outOfService || row.GEN_STATUS <= 0) {
      draft.warnings.addItem("Generators out of service are left out", `gen ${row.row}`);
      return [];
    }
    const { QG: q = 0, VG: voltage = 1 } = setPoints?.[i] ?? {};
    draft.electrical(() => {
      if (voltage <= 0 && (at.type === PV || at.type === REFERENCE)) {
        throw row.error(`the voltage Vg must be above 0, but is ${voltage}.`);
      }
    });
    return [{ row: row.row, at, p: outputs?.[i].PG ?? 0, q, voltage, maximum: row.PMAX }];
  });
}

/** `powered` holds the buses that have a generator in service. */
function referencesAmong(powered: CaseBus[], draft: Draft): Set<CaseBus> {
  const references = powered.filter(({ type }) => type === REFERENCE);
  const standIn = references.length === 0 ? powered.find(({ type }) => type === PV) : undefined;
  if (!standIn) return new Set(references);
  const heading =
    "No reference bus has a generator in service. As in MATPOWER, the first PV bus is the grid connection";
  draft.warnings.addItem(heading, standIn.bus.id);
  return new Set([standIn]);
}
