import { existsSync, readFileSync } from "node:fs";
import { plan, powerFlow } from "gridbalance";
import { beforeEach, describe, expect, test } from "vitest";
import { fingerprintOf } from "../../src/core/grid/fingerprint.ts";
import { readGrid, readNetwork, writePlan } from "../../src/formats/index.ts";
import { csv, files, layoutsOf, SMALL } from "./layouts.ts";

const shared = new URL("../../../../shared/networks/", import.meta.url);
const SMALL_GRID = {
  format: "gridbalance-grid",
  version: 1,
  buses: SMALL.loads.map(([bus]) => ({ id: `${bus}`, kv: SMALL.kv })),
  branches: SMALL.lines.map(([a, b, r, x, open], i) => ({
    id: `${i}`,
    from: `${a}`,
    to: `${b}`,
    r,
    x,
    switches: [{ id: `${i}`, open }],
  })),
  sources: [{ id: "source", bus: "1" }],
  loads: SMALL.loads.map(([bus, p, q]) => ({ id: `${bus}`, bus: `${bus}`, p: p / 1000, q: q / 1000 })),
};
const layouts = Object.entries(layoutsOf(SMALL));

/** Closes the tie, and opens the line from 4 to 5. */
function exchange(grid) {
  const step = (index, action) => ({
    id: grid.branches[index].id,
    action,
    switches: [grid.branches[index].switches[0].id],
  });
  return { actions: [step(5, "close"), step(3, "open")], lost: [], fingerprint: fingerprintOf(grid) };
}

test.each(layouts)("%s: reads as the grid that it was written from", async (_, [input, options]) => {
  const { grid } = readGrid(input, options);
  const [flow, expected] = [await powerFlow(grid), await powerFlow(SMALL_GRID)];
  expect(flow.losses).toBeCloseTo(expected.losses, 10);
  expect(grid.branches.map(({ switches }) => switches.map(({ open }) => Boolean(open)))).toEqual(
    SMALL.lines.map((line) => [line[4]]),
  );
  expect(readNetwork(input, options).network.nodes.filter(({ type }) => type === "switch")).toHaveLength(6);
});

test.each(layouts.filter(([name]) => !/workbook|no gap/.test(name)))(
  "%s: takes a plan",
  async (_, [input, options]) => {
    const { grid } = readGrid(input, options);
    const written = readGrid(writePlan(input, exchange(grid), options), options).grid;
    const planned = await powerFlow(grid, { actions: exchange(grid).actions });
    expect((await powerFlow(written)).losses).toBeCloseTo(planned.losses, 12);
  },
);

test.each([
  ["status\r\n", ['"NC"\r\n', '"NO"\r\n']],
  ["tie,note\n", [",Süd\n", "x,Süd\n"]],
  ["type é\r\n", ["line é\r\n", "tie é\r\n"]],
])("a plan changes nothing but the states under %j", (title, before) => {
  const table = (openRow, end = (open) => before[Number(open)]) =>
    `\ufeffMy feeder\nfrom,to,R (Ω),X (Ω),${title}${SMALL.lines.map((line, i) => `${line.slice(0, 4)},${end(i === openRow, i)}`).join("")}`;
  const input = files({ lines: Buffer.from(table(5)), loads: csv([["bus", "kW", "kvar"], ...SMALL.loads]) });
  const options = { nominalVoltage: 11, ...(title.includes("é") && { columns: "type é=type" }) };
  const written = writePlan(input, exchange(readGrid(input, options).grid), options);
  const expected = title.includes("é")
    ? table(3, (open, i) => before[Number(i === 5)].replace("\r", `,${Number(!open)}\r`)).replace(
        "type é",
        "type é,status",
      )
    : table(3).replace(/(?<=0\.5,)(?=,Süd)/, "0");
  expect([Buffer.from(written[0].data).toString(), written[1].data]).toEqual([expected, input[1].data]);
});

test("a workbook takes no plan, and the error names the switching list", () => {
  const [input, options] = layoutsOf(SMALL)["a workbook"];
  const found = exchange(readGrid(input, options).grid);
  expect(() => writePlan(input, found, options)).toThrow(/switching list.*--csv/);
});

describe("real networks", () => {
  beforeEach(({ skip }) => skip(!existsSync(shared), "../shared/networks is absent"));
  const real = (path) => readGrid(readFileSync(new URL(path, shared))).grid;
  const case33 = () => {
    const { buses, branches, loads } = real("matpower/case33bw.m");
    const [numberOf, round] = [(id) => Number(id.slice(4)), (value) => Number(value.toPrecision(10))];
    const loadAt = (id) => loads.find(({ bus }) => bus === id) ?? { p: 0, q: 0 };
    return layoutsOf({
      kv: 12.66,
      lines: branches.map(({ from, to, r, x, switches }) => [
        numberOf(from),
        numberOf(to),
        round(r),
        round(x),
        Boolean(switches[0].open),
      ]),
      loads: buses.map(({ id }) => [numberOf(id), round(1000 * loadAt(id).p), round(1000 * loadAt(id).q)]),
    });
  };
  let written;

  test.each(layouts.map(([name]) => name))("case33bw, %s: losses fall from 202.677 to 139.551 kW", async (name) => {
    written ??= case33();
    const { before, after } = await plan(readGrid(...written[name]).grid, { objective: "min-losses" });
    expect([before, after].map(({ losses }) => (1000 * losses).toFixed(3))).toEqual(["202.677", "139.551"]);
  });

  test("pandapower's workbook gives the flow of its JSON", async () => {
    const [book, json] = ["xlsx", "json"].map((ending) => real(`pandapower/cigre_mv_der.${ending}`));
    const figures = async (grid) => {
      const { losses, buses, branches } = await powerFlow(grid);
      return [losses, ...buses.map(({ voltage }) => voltage), ...branches.map(({ loading }) => loading)];
    };
    expect(await figures(book)).toEqual((await figures(json)).map((value) => expect.closeTo(value, 9)));
    expect(book.buses).toEqual(json.buses);
  });
});
