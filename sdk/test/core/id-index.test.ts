import fc from "fast-check";
import { expect, test } from "vitest";
import { BLOCK, IdIndex } from "../../src/core/id-index.ts";

function indexOf(ids) {
  const [index, repeats] = [new IdIndex(ids.length), []];
  for (const [i, id] of ids.entries()) index.ids[i] = id;
  for (let start = 0; start < ids.length; start += BLOCK) {
    repeats.push(index.addBlock(start, Math.min(BLOCK, ids.length - start)));
  }
  return { index, repeat: repeats.find((repeat) => repeat >= 0) ?? -1 };
}

test("it agrees with a plain search", () => {
  const ids = fc.array(fc.oneof(fc.string({ maxLength: 2 }), fc.string({ unit: "binary" })), {
    maxLength: 70,
    size: "max",
  });
  const property = fc.property(ids, ids, (added, others) => {
    const { index, repeat } = indexOf(added);
    expect(repeat).toBe(added.findIndex((id, i) => added.indexOf(id) < i));
    const wanted = [...added, ...others];
    for (const id of [...wanted, undefined]) expect(index.find(id, 0)).toBe(added.indexOf(id));
    const found = new Int32Array(wanted.length);
    index.findBlock(wanted, Int32Array.from(wanted.keys()), wanted.length, found);
    expect([...found]).toEqual(wanted.map((id) => added.indexOf(id)));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("it tells ids apart when their hashes collide, up to the most nodes allowed", () => {
  const ids = Array.from({ length: 1_000_000 }, (_, i) => `bus ${Math.imul(i, 2654435761)}`);
  const { index, repeat } = indexOf(ids);
  expect(repeat).toBe(-1);
  expect(ids.filter((id, i) => index.find(id, 0) !== i)).toEqual([]);
});
