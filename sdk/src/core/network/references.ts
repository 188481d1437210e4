// Finds the nodes that options name. Whether they are of the right kind, or joined by an edge, is the module's to check.
import { invalidOption } from "../error.ts";
import { isRecord, mustBe } from "../wording.ts";
import { type Encoded, unknownEnd } from "./encode.ts";
import type { SolveOptions } from "./types.ts";
import type { Options } from "./wire.generated.ts";

export function referencesOf(
  { backup = [], fixed = [], trace }: SolveOptions,
  network: Encoded,
): Pick<Options, "backup" | "fixed" | "trace"> {
  const find = (id: unknown, path: string): number => {
    const node = network.index.find(id, 0);
    if (node < 0) throw unknownEnd("invalid-option", path, id, network.ids);
    return node;
  };
  const sinks = Array.isArray(trace) ? Array.from(trace, (id, i) => find(id, `trace[${i}]`)) : [];
  return {
    backup: Array.from(backup, (id, i) => find(id, `backup[${i}]`)),
    fixed: Array.from(fixed, (arc: unknown, i) => {
      const path = `fixed[${i}]`;
      if (!isRecord(arc)) throw invalidOption(path, mustBe(path, "an object with from and to", arc));
      return { from: find(arc.from, `${path}.from`), to: find(arc.to, `${path}.to`) };
    }),
    // To the module, an empty list stands for every consumer.
    trace: trace === true || sinks.length > 0 ? { sinks } : undefined,
  };
}
