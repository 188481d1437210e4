import type { Network, Node, Scenario } from "gridbalance";
import { percentScaler } from "../../shared/model/decimal.ts";

/** Percent of the stored value in each hour. The shapes are made up, not measured. */
const SHAPES = {
  home: [38, 32, 30, 29, 30, 36, 54, 72, 68, 58, 54, 56, 62, 58, 54, 56, 68, 86, 100, 98, 90, 78, 62, 46],
  work: [30, 28, 28, 28, 30, 36, 52, 76, 94, 100, 100, 98, 90, 96, 98, 94, 84, 68, 52, 42, 38, 34, 32, 30],
  // Off in weak light: with equal sharing, a source that is on must give its full share.
  solar: [0, 0, 0, 0, 0, 0, 0, 0, 50, 72, 88, 97, 100, 97, 88, 72, 50, 0, 0, 0, 0, 0, 0, 0],
};

/** Our examples name a node's shape in a key of their own, which the solver ignores. */
export type ShapedNode = Node & { profile?: keyof typeof SHAPES };

/** A weekday for any network. A sink follows a household unless it is marked as a workplace. */
export function builtInDay({ nodes }: Network): Scenario[] {
  return SHAPES.home.map((_, hour) => {
    const [home, work, solar] = [SHAPES.home, SHAPES.work, SHAPES.solar].map((shape) => percentScaler(shape[hour]));
    const set = nodes.flatMap((node: ShapedNode): [string, { demand?: number; capacity?: number }][] => {
      if (node.type === "sink") return [[node.id, { demand: (node.profile === "work" ? work : home)(node.demand) }]];
      if (node.type === "switch") return [];
      const change = {
        ...(node.profile === "solar" && { capacity: solar(node.capacity) }),
        ...(node.demand ? { demand: home(node.demand) } : {}),
      };
      return Object.keys(change).length > 0 ? [[node.id, change]] : [];
    });
    return { name: `${String(hour).padStart(2, "0")}:00`, set: Object.fromEntries(set) };
  });
}
