import { describe, expect, test } from "vitest";
import { readNetwork } from "../../src/formats/index.ts";
import { demands, failure, fixtureText, nodeOf, ofType, readFixture } from "./support.ts";

const plain = fixtureText("matpower/plain.m");
/** The statements start on line 14. */
const followedBy = (statements) => readNetwork(plain + statements);

test("maps buses to sinks, generators to sources and branches to switches", () => {
  expect(readFixture("matpower/plain.m")).toEqual({
    format: "matpower",
    warnings: [],
    network: {
      nodes: [
        { id: "gen 1", type: "source", capacity: 10, label: "gen 1 at bus 1" },
        { id: "bus 1", type: "sink", demand: 0 },
        { id: "bus 2", type: "sink", demand: 0.1 },
        { id: "bus 3", type: "sink", demand: 0.2 },
        { id: "branch 1-2", type: "switch" },
        { id: "branch 2-3", type: "switch" },
      ],
      edges: [
        { from: "gen 1", to: "bus 1" },
        { from: "bus 1", to: "branch 1-2" },
        { from: "branch 1-2", to: "bus 2" },
        { from: "bus 2", to: "branch 2-3" },
        { from: "branch 2-3", to: "bus 3" },
      ],
    },
  });
});

test.each(["kilowatts", "power_factor", "expressions", "layout", "control_flow", "version_one"])(
  "%s.m reads as plain.m",
  (name) => {
    expect(readFixture(`matpower/${name}.m`)).toEqual(readFixture("matpower/plain.m"));
  },
);

test("reads ratings, ties, parallel branches and names, and warns of what it leaves out", () => {
  const result = readFixture("matpower/features.m");
  expect(ofType(result, "switch")).toEqual([
    { id: "branch 1-20 + branch 20-1", type: "switch", capacity: 0.3 },
    { id: "branch 1-20", type: "switch", capacity: 9, open: true },
    { id: "branch 20-300", type: "switch" },
  ]);
  expect(nodeOf(result, "bus 300")).toEqual({ id: "bus 300", type: "sink", demand: 0, label: "Hydro" });
  expect(result.warnings).toEqual([
    expect.stringMatching(/shunts.*0\.5 MW.*bus 20/),
    expect.stringMatching(/Isolated.*7 MW.*bus 4/),
    expect.stringMatching(/out of service.*gen 3/),
    expect.stringMatching(/no Pmax.*gen 4/),
    expect.stringMatching(/mpc\.dcline/),
    expect.stringMatching(/Negative.*1\.5 MW.*bus 300/),
    expect.stringMatching(/Parallel/),
  ]);
});

test("sourceCapacity changes the generators of reference buses only", () => {
  const sources = ofType(readFixture("matpower/features.m", { sourceCapacity: 15 }), "source");
  expect(sources.map(({ capacity }) => capacity)).toEqual([15, 3]);
});

test.each(["mpc.gen(1, 9) = 0;", "mpc.gen(1, 9) = Inf;", "mpc.gen = [];"])(
  "%s leaves the total demand as the capacity",
  (statement) => {
    const result = followedBy(statement);
    expect(ofType(result, "source")).toMatchObject([{ capacity: 0.3 }]);
    expect(result.warnings).toEqual([expect.stringContaining("sourceCapacity")]);
  },
);

describe("statements", () => {
  test.each([
    ["mpc.bus(end, 3) = -2^2 + 2^3^2 + 2^-1;", [0, 0.1, 60.5]],
    ["mpc.bus(2:3, 3) = [4 5]';", [0, 4, 5]],
    ["mpc.bus(mpc.bus(:, 3) > 0.15 & mpc.bus(:, 2) == 1, 3) = 7;", [0, 0.1, 7]],
    ["k = find(mpc.bus(:, 1) ~= 3); mpc.bus(k, 3) = ones(length(k), 1);", [1, 1, 0.2]],
    ["copy = mpc; copy.bus(:, 3) = 9;", [0, 0.1, 0.2]],
    ["p = mpc.bus(:, 3); p(2) = 6; mpc.bus(:, 3) = p;", [0, 6, 0.2]],
    ["mpc.bus(3, :) = []; mpc.branch(2, :) = [];", [0, 0.1]],
    ["mpc.bus = [mpc.bus; 4 1 0.4 0 0 0]; mpc.bus(end + 1, :) = [5 1 3 0 0 0];", [0, 0.1, 0.2, 0.4, 3]],
    ["mpc.bus(:, 3) *= 3; # Octave", [0, 0.3, 0.6]],
    ["mpc.bus(:, 3) = 1./[1; 2; 4];", [1, 0.5, 0.25]],
    ["for k = 1:3, if k == 3, break; end; mpc.bus(k, 3) = k; end", [1, 2, 0.2]],
    ["if nargin < 1, scale = 2; end\nmpc.bus(:, 3) = scale * mpc.bus(:, 3);", [0, 0.2, 0.4]],
    ["function helper\nmpc.bus(:, 3) = 9;", [0, 0.1, 0.2]],
  ])("follows %s", (statement, expected) => {
    expect(demands(followedBy(statement))).toEqual(expected);
  });

  test.each([
    "mpc.gencost = mystery(3);",
    "mpc.branch(:, [3 4]) = mpc.branch(:, [3 4]) / impedance_base();",
    "mpc.bus(:, 4) = imag(2i);",
    "mpc.extra{2}.name = @(x) x + 1;",
    "mpc.areas(2).name = 5;",
    "mpc.if.map = [1 -12; 2 7];",
    "fprintf('%d buses\\n', size(mpc.bus, 1)); close all",
    "while unknown()\n  mpc.bus(:, 4) = 1;\nend",
    "x = mystery(); x = 1; mpc.bus(:, 3) = x * mpc.bus(:, 3);",
  ])("passes over %s, which cannot change the network", (statement) => {
    expect(followedBy(statement)).toEqual(readFixture("matpower/plain.m"));
  });

  test.each([
    "mpc.bus(:, 3) = mystery(mpc.bus(:, 3));",
    "factor = rand;\nmpc.bus(:, 3) = factor * mpc.bus(:, 3);",
    "mpc.bus(:, 4) = mystery();\nmpc.bus(:, 3) = mpc.bus(:, 4);",
    "mpc.bus(:, PD) = 1;",
    "mpc.bus(mystery, :) = [];",
    "mpc.bus(:, 3) = sqrt(-1);",
    "mpc.bus(:, 3) = mpc.bus(:, 3) * mpc.bus(:, 3);",
    "mpc.('bus')(2, 3) = 5;",
    "eval('mpc.bus(2, 3) = 5');",
    "ok = evalc('mpc.bus(2, 3) = 5');",
    "mpc(1).bus(2, 3) = 5;",
    "convert_units;",
    "load other.mat",
    "if mystery\n  mpc.branch(1, 11) = 0;\nend",
    "if mystery\n  return\nend\nmpc.bus(2, 3) = 5;",
    "c = 4; while mystery\n  mpc.bus(:, c) = 1; c = c - 1;\nend",
    "switch season\n case 1\n  mpc.gen(1, 9) = 5;\nend",
    "mpc.bus = zeros(1e9, 1e9);",
    "for a = 1:1e5, for b = 1:1e5, end, end",
  ])("refuses %s, and names its line", (statement) => {
    expect(failure(() => followedBy(statement))).toMatchObject({
      code: "unreadable-file",
      message: expect.stringMatching(/^Line 14: This statement could change the network/),
    });
  });

  test("names the file and the unknown function", () => {
    expect(() => readFixture("matpower/unknown_statement.m")).toThrow(/unknown_statement\.m, line 14: .*"scale_load"/);
  });
});

test("warns of a file that is cut in or before its conversions", () => {
  const whole = fixtureText("matpower/kilowatts.m").replace("mpc.bus = [", "$& % converted to MW & MVAr below");
  const warningsUpTo = (end) => readNetwork(whole.replace("kilo;", "1000;").split(end)[0]).warnings;
  expect(warningsUpTo("[PQ")).toEqual([expect.stringMatching(/cut short.*kW/)]);
  expect(readNetwork(whole).warnings).toEqual([]);
  expect(warningsUpTo("000;")).toEqual([expect.stringMatching(/last statement.*cut short/)]);
});

test.each([
  ["cut inside a matrix", plain.slice(0, plain.indexOf("  3 1")), /Line 4: .*cut short/],
  ["cut between matrices", plain.slice(0, plain.indexOf("mpc.branch")), /no matrix mpc\.branch.*cut short/],
  ["a short row", plain.replace("2 1 0.1 0 0 0", "2 1 0.1 0 0"), /Line 6: .*5 cells/],
  ["a decimal comma", plain.replace("1 0.2", "1 0,2"), /Line 7: .*7 cells/],
  ["a repeated bus", plain.replace("3 1 0.2", "2 1 0.2"), /Line 7: .*number 2 is used a second time/],
  ["an unknown bus", plain.replace("2 3 0.1", "2 8 0.1"), /Line 12: .*no bus 8/],
  ["NaN", plain.replace("1 0.2", "1 NaN"), /Line 7: .*PD.*NaN/],
  ["too few columns", plain.replace("100 1 10 0", "100"), /Line 9: mpc\.gen has 7 columns/],
  ["deep nesting", `${plain}x = ${"(".repeat(1e5)}`, /Line 14: .*nested too deeply/],
])("explains %s", (_, text, message) => {
  expect(() => readNetwork(text)).toThrow(message);
});
