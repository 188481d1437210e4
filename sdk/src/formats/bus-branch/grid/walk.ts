import type { Bus } from "../../../core/grid/types.ts";
import { append } from "../../../core/groups.ts";
import { conducts, type Link } from "./links.ts";

export interface Walk {
  /** The closed branches that lead from the sources to every bus that they reach, nearest first. */
  tree: { link: Link; near: Bus; far: Bus }[];
  /** How many more closed branches join those buses. */
  loops: number;
}

export function walk(links: Link[], sources: Set<Bus>): Walk {
  const closed = links.filter(({ branch }) => conducts(branch));
  const around = new Map<Bus, Link[]>();
  for (const link of closed) for (const bus of [link.from, link.to]) append(around, bus, link);
  const reached = new Set(sources);
  const tree: Walk["tree"] = [];
  for (const near of reached) {
    for (const link of around.get(near) ?? []) {
      const far = link.from === near ? link.to : link.from;
      if (!reached.has(far)) tree.push({ link, near, far });
      reached.add(far);
    }
  }
  return { tree, loops: closed.filter(({ from }) => reached.has(from)).length - tree.length };
}
