import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { GridbalanceError } from "../../src/core/error.ts";
import { readNetwork, readProfiles } from "../../src/formats/index.ts";
import { fixture } from "./support.ts";

const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 3000) };

const PIECES = [
  ..."[]{}(),;:'\"\\%=.-~^*/\n\t 0\0\xff",
  ...[
    "...",
    "%{\n",
    "end",
    "if ",
    "for k=1:9 ",
    "1e308",
    "-1",
    "Inf",
    "NaN",
    "null",
    "true",
    "[]",
    "{}",
    "mpc",
    "(:,3)",
  ],
  ...["__proto__", "constructor", "_object", "1,250", "zeros(", "from,to\n", "id,type\n"],
];
const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(9999)),
    remove: fc.constantFrom(0, 0, 1, 1, 2, 4, 12, 1e6),
    insert: fc.constantFrom("", ...PIECES),
  }),
  { minLength: 1, maxLength: 4 },
);

function mutate(bytes, changes) {
  let text = bytes.toString("latin1");
  for (const { at, remove, insert } of changes) {
    const start = Math.floor((at / 10_000) * text.length);
    text = text.slice(0, start) + insert + text.slice(start + remove);
  }
  return Buffer.from(text, "latin1");
}

/** Runs the property on every input that is read. Any other outcome must be one of our own errors. */
function fuzz(samples, read, check) {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
    let result: unknown;
    try {
      result = read(mutate(sample, changes));
    } catch (error) {
      if (!(error instanceof GridbalanceError)) throw error;
      outcomes.refused++;
      return;
    }
    outcomes.read++;
    check(result);
  });
  fc.assert(property, settings);
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(settings.numRuns / 100);
}

const isAmount = (value) => Number.isFinite(value) && value >= 0;

function expectWellFormed({ network: { nodes, edges } }) {
  const ids = new Set(nodes.map(({ id }) => id));
  expect(ids.size).toBe(nodes.length);
  expect(
    nodes.filter(
      ({ type, capacity = 1, demand = 0 }) =>
        !isAmount(capacity) || !isAmount(demand) || (type === "source" && !capacity),
    ),
  ).toEqual([]);
  expect(
    edges.filter(({ from, to, capacity = 1 }) => from === to || !ids.has(from) || !ids.has(to) || !isAmount(capacity)),
  ).toEqual([]);
  expect(new Set(edges.map(({ from, to }) => JSON.stringify([from, to].sort()))).size).toBe(edges.length);
}

test.each(["matpower", "pandapower", "tables"])("a damaged file from %s gives a sound network or a message", (kind) => {
  const samples = readdirSync(new URL(`fixtures/${kind}`, import.meta.url)).map(
    (name) => fixture(`${kind}/${name}`).data,
  );
  const others = kind === "tables" ? [fixture("tables/edges.csv")] : [];
  fuzz(samples, (data) => readNetwork([{ name: "damaged", data }, ...others]), expectWellFormed);
});

test("damaged profiles give sound scenarios or a message", () => {
  const { network } = readNetwork([fixture("tables/both.csv")]);
  const samples = ["time,S1,007\n0,1.5,2\n1,0,1.250\n2,3,4\n", 'Day\nt;W;"007"\n0;1,5;2\n1;0;1,250\n'].map((text) =>
    Buffer.from(text),
  );
  fuzz(
    samples,
    (data) => readProfiles(data, network),
    ({ scenarios }) => {
      const values = scenarios.flatMap(({ set }) => Object.values(set).flatMap(Object.values));
      expect(values.filter((value) => !isAmount(value))).toEqual([]);
    },
  );
});

// A reader that took quadratic time on any of these would stall here.
test.each([
  " ",
  "\n",
  '"',
  '""\n',
  ",",
  "[",
  "(",
  "1+",
  "1,",
  "a.",
  "%{\n",
  "%\n",
  "x=1;",
  "'",
  "\\",
  "NaN",
  "if 1\n",
  "1 ",
])("a long run of %j ends in every reader", (piece) => {
  const run = piece.repeat(Math.ceil(300_000 / piece.length));
  for (const start of [
    "",
    "mpc.bus = ",
    "mpc.bus = [1 ",
    "mpc.bus = 1;\n",
    '{"bus":',
    "id,type,demand\n",
    "id,type,demand\na,sink,",
  ]) {
    expect(() => readNetwork(`${start}${run}?`)).toThrow(GridbalanceError);
  }
});
