import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readNetwork } from "../../src/formats/index.ts";
import { failure, fixture, fixtureText, ofType } from "./support.ts";

const figure = readFileSync(new URL("../../../cases/figure1.json", import.meta.url), "utf8");
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => new Uint8Array(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);

test.each([
  ["text", figure],
  ["text with a byte-order mark", `\ufeff${figure}`],
  ["UTF-8 with a mark and CRLF", Buffer.from(`\ufeff${figure.replaceAll("\n", "\r\n")}`)],
  ["UTF-16 LE", utf16(`\ufeff${figure}`)],
  ["UTF-16 BE", utf16(`\ufeff${figure}`).swap16()],
  ["UTF-16 without a mark", utf16(figure)],
  ["UTF-32", utf32(`\ufeff${figure}`)],
])("reads our own JSON as %s", (_, input) => {
  expect(readNetwork(input)).toEqual({ network: JSON.parse(figure), format: "json", warnings: [] });
});

test("sourceCapacity sets every source of our own JSON", () => {
  expect(ofType(readNetwork(figure, { sourceCapacity: 7 }), "source")).toMatchObject([
    { capacity: 7 },
    { capacity: 7 },
  ]);
});

test("the content decides the format, and not the name", () => {
  expect(readNetwork([{ name: "grid.json", data: fixtureText("matpower/plain.m") }]).format).toBe("matpower");
});

test.each([
  ["", /empty/],
  [Buffer.from("\ufeff \r\n"), /empty/],
  [figure.slice(0, figure.indexOf("w2") + 1), /Line 6: .*cut short/],
  [figure.replace("10 }", "10 },"), /Line 11: .*remove the comma/],
  [figure.replace('"w1", "type"', '"w1" "type"'), /Line 5: .*expected a comma/],
  [figure.replace("60", "NaN"), /Line 5: .*"NaN"/],
  [`${figure}// note`, /Line 22: .*comments/],
  ["[".repeat(200_000), /cut short/],
  ['{"type": "FeatureCollection", "features": []}', /not a network.*"features"/],
  ["Dear colleague,\nhere is the grid.", /not a network in a known format.*Dear colleague/],
  ["<!DOCTYPE html><title>404</title>", /web page/],
  ["Clear\nNew Circuit.feeder basekv=12", /OpenDSS/],
  [Buffer.from("PK\x03\x04rest"), /Excel workbook/],
  [Buffer.from("MATLAB 5.0 MAT-file"), /MAT-file.*savecase/],
  [Buffer.from([1, 2, 3, 0, 0, 200, 7, 9, 9, 9, 9, 9]), /binary/],
  [utf16(`\ufeff${figure}`).subarray(0, 101), /utf-16le.*cut short/],
  [[fixture("matpower/plain.m"), fixture("tables/edges.csv")], /plain\.m: .*give it alone/],
  [[], /must be a string/],
  [{ nodes: [], edges: [] }, /must be a string/],
])("refuses unreadable input %#", (input, message) => {
  expect(failure(() => readNetwork(input))).toMatchObject({
    code: "unreadable-file",
    message: expect.stringMatching(message),
  });
});

test.each([
  [{ sourcecapacity: 1 }, /Did you mean "sourceCapacity"/],
  [{ sourceCapacity: 0 }, /above 0/],
  [{ generators: "all" }, /"net", "sources" or "ignore"/],
  [{ encoding: "klingon" }, /"klingon" is not known/],
])("refuses the options %j", (options, message) => {
  expect(failure(() => readNetwork(Buffer.from(figure), options))).toMatchObject({
    code: "invalid-option",
    message: expect.stringMatching(message),
  });
});

test("refuses a file past the limit before it looks at the content", () => {
  expect(failure(() => readNetwork(new Uint8Array(256_000_001)))).toMatchObject({
    code: "too-large",
    message: expect.stringContaining("256 MB"),
  });
});

test("refuses more than a million nodes", () => {
  expect(failure(() => readNetwork(`{"edges":[],"nodes":[${"{},".repeat(1_000_000)}{}]}`)).code).toBe("too-large");
});
