import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { download, headline, shows, useDemo } from "./page.ts";

const visit = useDemo();
const sample = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8").trim();

/** Holds all that the page has opened against all that the release stored. */
async function expectWhole(page, text, figure) {
  const stored = JSON.parse(text);
  await shows(page.locator(".title"), stored.name);
  await headline(page, figure);
  expect(JSON.parse(await download(page, "Project (JSON)"))).toEqual(stored);
}

describe.each([
  ["a network, of version 1", "", "91.8%"],
  ["a grid, of version 2", "-grid", "82.4%"],
])("%s", (_, suffix, figure) => {
  test("a released link opens whole", async () => {
    const fragment = sample(`released-link${suffix}.txt`);
    const text = inflateSync(Buffer.from(fragment.replace("#project=", ""), "base64url")).toString();
    await expectWhole(await visit({ fragment }), text, figure);
  });

  test("work that a release saved opens whole", async () => {
    const text = sample(`released-project${suffix}.json`);
    const page = await visit();
    await page.evaluate((saved) => sessionStorage.setItem("gridbalance.project", saved), text);
    await page.reload();
    await expectWhole(page, text, figure);
  });
});
