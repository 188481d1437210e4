/** An electrical grid as a file describes it, in MW. Both pandapower and MATPOWER are read into this. */
export interface Grid {
  buses: Bus[];
  branches: Branch[];
  supplies: Supply[];
  staticGenerators: StaticGenerator[];
}

export interface Named {
  id: string;
  label?: string | undefined;
}

export interface Bus extends Named {
  position?: { x: number; y: number } | undefined;
  /** What each of its loads draws. */
  loads: number[];
}

export interface Branch extends Named {
  from: Bus;
  to: Bus;
  /** A coupler is a switch that joins two buses directly. */
  kind: "line" | "transformer" | "coupler";
  /** Infinity where there is none. */
  rating: number;
  /** A fixed branch has no switch. A locked one is out of service, and no tie. */
  state: "fixed" | "closed" | "open" | "locked";
}

/** A grid connection or a dispatchable generator. */
export interface Supply extends Named {
  bus: Bus;
  gridConnection: boolean;
  maximum: number | undefined;
}

export interface StaticGenerator extends Named {
  bus: Bus;
  /** Negative for storage that is charging. */
  output: number;
  /** What it can give as a source. */
  maximum: number;
}

export function conducts(branch: Branch): boolean {
  return branch.state === "fixed" || branch.state === "closed";
}

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
