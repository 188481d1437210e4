import fc from "fast-check";
import { expect, test } from "vitest";
import { IdIndex } from "../../src/core/id-index.ts";

test("it agrees with a Map", () => {
  const ids = fc.array(fc.oneof(fc.string({ maxLength: 2 }), fc.string({ unit: "binary" })), {
    maxLength: 70,
    size: "max",
  });
  const property = fc.property(ids, ids, fc.nat(70), (added, others, guess) => {
    const [index, map] = [new IdIndex(added.length), new Map()];
    for (const [i, id] of added.entries()) {
      expect(index.add(id, i)).toBe(map.get(id) ?? -1);
      if (!map.has(id)) map.set(id, i);
    }
    for (const id of [...added, ...others, undefined]) expect(index.find(id, guess)).toBe(map.get(id) ?? -1);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("it tells ids apart when their hashes collide", () => {
  // Among this many, some twenty pairs share all 32 bits.
  const ids = Array.from({ length: 400_000 }, (_, i) => `bus ${Math.imul(i, 2654435761)}`);
  const index = new IdIndex(ids.length);
  expect(ids.filter((id, i) => index.add(id, i) >= 0)).toEqual([]);
  expect(ids.filter((id, i) => index.find(id, 0) !== i)).toEqual([]);
});
