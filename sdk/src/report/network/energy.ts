// Sums the answers of a series up to energy: power times hours, so kW give kWh.
import { invalidOption } from "../../core/error.ts";
import type { Answer, Network, Solution, SolveOptions, Supply } from "../../core/network/types.ts";
import { mustBe, quote } from "../../core/wording.ts";
import { type Changes, demandOf, networkWith } from "./scenarios.ts";
import { isAnswer } from "./solutions.ts";

/** A source or a consumer. What it has used of its own output is neither given nor received. */
export interface MemberEnergy {
  id: string;
  isBackup: boolean;
  output: number;
  demand: number;
  given: number;
  received: number;
}

export interface Energy {
  /** The steps that are summed, and their length together. */
  steps: number;
  hours: number;
  /** The steps with no answer, which count in no other figure. */
  stepsLeftOut: number;
  demand: number;
  fromBackups: number;
  /** The part of the demand that the other sources met; 0 where there is no demand. */
  localShare: number;
  /** Every source, and each sink that drew anything, in the order of the nodes. */
  members: MemberEnergy[];
  /** Where the answers were traced: who supplied whom, by sink and then by source. */
  supplies?: Supply[];
}

export class EnergySum {
  readonly #network: Network;
  readonly #places: Map<string, number>;
  readonly #sources: Set<string>;
  readonly #members: MemberEnergy[];
  /** By the sink's place times the number of nodes, plus the source's. */
  #supplies: Map<number, number> | undefined;
  #steps = 0;
  #hours = 0;
  #stepsLeftOut = 0;

  /** Give the network and the options that the steps are solved with. */
  constructor(network: Network, { backup, set }: Pick<SolveOptions, "backup" | "set"> = {}) {
    const backups = new Set(backup);
    this.#network = networkWith(network, { set });
    this.#places = new Map(network.nodes.map(({ id }, place) => [id, place]));
    this.#members = network.nodes.map(({ id }) => {
      return { id, isBackup: backups.has(id), output: 0, demand: 0, given: 0, received: 0 };
    });
    this.#sources = new Set(network.nodes.filter(({ type }) => type === "source").map(({ id }) => id));
    const stray = backup?.find((id) => !this.#sources.has(id));
    if (stray !== undefined)
      throw invalidOption("backup", `The option backup names ${quote(String(stray))}, which is no source.`);
  }

  /** Adds a step that lasts so many hours. One with no solution, or no answer, is counted as left out. */
  add(scenario: Changes, solution: Solution | undefined, hours = 1): void {
    if (!(Number.isFinite(hours) && hours > 0)) {
      throw invalidOption("hours", mustBe("The hours of a step", "a number above 0", hours));
    }
    if (!solution || !isAnswer(solution)) {
      this.#stepsLeftOut++;
      return;
    }
    this.#steps++;
    this.#hours += hours;
    this.#addMembers(scenario, solution, hours);
    if (solution.supplies) this.#addSupplies(solution.supplies, hours);
  }

  total(): Energy {
    const members = this.#members.filter(({ id, demand }) => demand > 0 || this.#sources.has(id));
    const sum = (amountOf: (member: MemberEnergy) => number): number =>
      members.reduce((total, member) => total + amountOf(member), 0);
    const fromBackups = sum(({ isBackup, output }) => (isBackup ? output : 0));
    const local = sum(({ isBackup, output }) => (isBackup ? 0 : output));
    return {
      steps: this.#steps,
      hours: this.#hours,
      stepsLeftOut: this.#stepsLeftOut,
      demand: sum(({ demand }) => demand),
      fromBackups,
      // The outputs add up to the demand but for rounding, and this way all or nothing is exactly that.
      localShare: local > 0 ? local / (local + fromBackups) : 0,
      members: members.map((member) => ({ ...member })),
      ...(this.#supplies && { supplies: this.#pairs(this.#supplies) }),
    };
  }

  #addMembers({ set = {} }: Changes, { sources, orientation }: Answer, hours: number): void {
    const [outputs, inflows] = [new Float64Array(this.#members.length), new Float64Array(this.#members.length)];
    for (const { id, output } of sources) outputs[this.#placeOf(id)] = output;
    for (const { to, flow } of orientation) inflows[this.#placeOf(to)] += flow;
    for (const [place, node] of this.#network.nodes.entries()) {
      const demand = (Object.hasOwn(set, node.id) ? set[node.id].demand : undefined) ?? demandOf(node);
      const output = outputs[place];
      // As in a trace, a node consumes the mix of what enters it.
      const ownUse = output > 0 ? Math.min(output, demand * (output / (output + inflows[place]))) : 0;
      const member = this.#members[place];
      member.output += output * hours;
      member.demand += demand * hours;
      member.given += (output - ownUse) * hours;
      member.received += (demand - ownUse) * hours;
    }
  }

  #addSupplies(supplies: Supply[], hours: number): void {
    this.#supplies ??= new Map();
    for (const { source, sink, amount } of supplies) {
      const pair = this.#placeOf(sink) * this.#members.length + this.#placeOf(source);
      this.#supplies.set(pair, (this.#supplies.get(pair) ?? 0) + amount * hours);
    }
  }

  #pairs(supplies: Map<number, number>): Supply[] {
    const members = this.#members;
    return [...supplies]
      .sort(([a], [b]) => a - b)
      .map(([pair, amount]) => ({
        source: members[pair % members.length].id,
        sink: members[Math.floor(pair / members.length)].id,
        amount,
      }));
  }

  #placeOf(id: string): number {
    const place = this.#places.get(id);
    if (place !== undefined) return place;
    throw invalidOption("solution", `The solution names ${quote(id)}, so it is another network's.`, { nodes: [id] });
  }
}
