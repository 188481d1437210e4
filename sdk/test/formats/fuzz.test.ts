import { readdirSync } from "node:fs";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { GridbalanceError } from "../../src/core/error.ts";
import { encodeGrid } from "../../src/core/grid/encode.ts";
import { fingerprintOf } from "../../src/core/grid/fingerprint.ts";
import { readGrid, readNetwork, readNetworkAndGrid, readProfiles, writePlan } from "../../src/formats/index.ts";
import { cable } from "../grid/support.ts";
import { layoutsOf, SMALL } from "./layouts.ts";
import { caseText, fixture, netText } from "./support.ts";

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
      ({ type, capacity, demand = 0 }) =>
        !isAmount(demand) || ((type === "source" || capacity !== undefined) && !isAmount(capacity)),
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

const GRIDS = {
  MATPOWER: ["network", "branch-extensions", "mpc-switch", "hold-on"].map((name) => fixture(`faults/${name}.m`).data),
  pandapower: [
    caseText("plans/parallel-four.json"),
    netText({
      bus: [110, 20].map((vn_kv) => ({ vn_kv, min_vm_pu: 0.9 })),
      trafo: [
        {
          ...{ hv_bus: 0, lv_bus: 1, sn_mva: 4, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 9, vkr_percent: 1, pfe_kw: 3 },
          ...{ i0_percent: 1, tap_side: "lv", tap_pos: 2, tap_neutral: 0, tap_step_percent: 1, in_service: true },
        },
      ],
      switch: [{ bus: 0, element: 0, et: "t", closed: true }],
      load: [{ bus: 1, p_mw: 1, q_mvar: 1, const_z_percent: 10 }],
      shunt: [{ bus: 1, q_mvar: 1, step: 2, vn_kv: 20 }],
      xward: [{ bus: 1, ps_mw: 1, r_ohm: 0, x_ohm: 1, vm_pu: 1 }],
    }),
  ].map((text) => Buffer.from(text)),
  "grid JSON": [Buffer.from(JSON.stringify(cable(), null, 1))],
};

test.each(Object.entries(GRIDS))(
  "a damaged %s file gives a sound grid that a plan is written to, or a message",
  (_, samples) => {
    const readAndWrite = (data) => {
      const { grid } = readGrid(data);
      const actions = grid.branches.flatMap(({ id, switches }) =>
        switches?.[0] ? [{ id, action: switches[0].open ? "close" : "open", switches: [switches[0].id] }] : [],
      );
      const written = writePlan(data, { actions, lost: [], fingerprint: fingerprintOf(grid) });
      return { data, grid, written, moved: actions.length };
    };
    fuzz(samples, readAndWrite, ({ data, grid, written, moved }) => {
      encodeGrid(grid);
      expectWellFormed(readNetwork(data));
      const skeleton = (bytes) =>
        Buffer.from(bytes)
          .toString("latin1")
          .replace(/,\s*"open": ?true|true|false|[01]/g, "");
      expect(data.equals(written)).toBe(moved === 0);
      // A status that is an expression is replaced whole.
      if (!data.includes("mpc")) expect(skeleton(written)).toBe(skeleton(data));
    });
  },
);

const layouts = Object.values(layoutsOf(SMALL));

/** Reads a layout with one of its files damaged, and checks its grid as `powerFlow` does. */
function fuzzLayouts(chosen, damage, numRuns) {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.constantFrom(...chosen), fc.nat(9), edits, ([input, options], pick, changes) => {
    const files = typeof input === "string" ? [{ name: "", data: input }] : input;
    const damaged = files.with(pick % files.length, {
      name: files[pick % files.length].name,
      data: damage(Buffer.from(files[pick % files.length].data), changes, pick),
    });
    let result;
    try {
      result = readNetworkAndGrid(damaged, options);
    } catch (error) {
      if (!(error instanceof GridbalanceError)) throw error;
      outcomes.refused++;
      return;
    }
    outcomes.read++;
    expectWellFormed(result);
    if (result.grid) encodeGrid(result.grid);
  });
  fc.assert(property, { ...settings, numRuns });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(numRuns / 100);
}

const isWorkbook = ([input]) => input[0].name === "grid.xlsx";

test("damaged tables of buses and branches give a sound grid or a message", () => {
  fuzzLayouts(
    layouts.filter((layout) => !isWorkbook(layout)),
    mutate,
    settings.numRuns / 2,
  );
});

test("a workbook that is damaged, outside or inside, gives a sound grid or a message", () => {
  const damage = (bytes, changes, pick) => {
    if (pick < 2) return mutate(bytes, changes);
    const parts = unzipSync(bytes);
    const names = Object.keys(parts).filter((name) => /sheet|strings|workbook/i.test(name));
    const name = names[pick % names.length];
    return zipSync({ ...parts, [name]: mutate(Buffer.from(parts[name]), changes) }, { level: 0 });
  };
  fuzzLayouts(layouts.filter(isWorkbook), damage, settings.numRuns / 10);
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
  "a 'b' ",
  "%column_names% a\n",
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
    "bus,p\n2,1\nfrom,to,status\n1,2,x",
  ]) {
    expect(() => readNetwork(`${start}${run}?`)).toThrow(GridbalanceError);
  }
});
