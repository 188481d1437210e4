import { expect, test } from "vitest";
import { subsetSum } from "../../tools/families.mjs";
import { light } from "../src/shared/picture/palette.ts";
import { button, headline, openExample, pick, pixelsOf, region, settled, shows, upload, useDemo } from "./page.ts";

const visit = useDemo();

/** Sweeps the pointer along the middle of the picture until the tip names the node. */
async function findOnMiddleRow(page, name) {
  const box = await page.getByRole("application").boundingBox();
  const y = box.y + box.height / 2 + 14;
  for (let x = box.x + box.width / 2; x < box.x + box.width; x += 10) {
    await page.mouse.move(x, y);
    if ((await page.locator(".tip").allInnerTexts())[0]?.startsWith(name)) return { x, y };
  }
  throw new Error(`${name} is not on the middle row`);
}

test("opens on Figure 1, solved, and solves each objective", async () => {
  const page = await visit();
  const result = region(page, "Result");
  await shows(result, /highest load Proved optimal 70%/i);
  await shows(region(page, "Sources"), "s1 70 70% s2 10 50%");
  expect(await pixelsOf(page, light.loading[3])).toBeGreaterThan(500);

  await page.getByLabel("Raise the lowest load").check();
  await shows(result, /lowest load [\w ]+ 60%/i);
  await shows(region(page, "Sources"), "s2 20 100% s1 60 60%");
  await page.getByLabel("Narrow the spread").check();
  await page.getByLabel("Tolerance").selectOption("0");
  await shows(result, /spread of loads Proved optimal 20%/i);
  await page.getByLabel("Just supply everyone").check();
  await shows(result, "Everyone is supplied within the limits.");
});

test("sharing and utilization reach the solver", async () => {
  const page = await visit();
  await page.getByLabel("Only one").check();
  await headline(page, "100%");
  await page.getByLabel("Use ratings up to").fill("50");
  await shows(region(page, "Result"), "Proved infeasible");
});

test("compares the three objectives side by side", async () => {
  const page = await visit();
  await button(page, "Compare goals").click();
  const card = (name) => page.getByRole("article", { name });
  await shows(card("Lower the highest load"), "Highest 70% Lowest 50% Spread 20%");
  await shows(card("Raise the lowest load"), "Highest 100% Lowest 60% Spread 40%");
  await shows(card("Narrow the spread"), "Spread 20%");
  await page.getByLabel("Total demand").fill("50");
  await shows(card("Lower the highest load"), "Highest 35%");
});

test("a click on an edge flips it, and marks the violations", async () => {
  const page = await visit();
  const w2 = await findOnMiddleRow(page, "w2");
  expect(await pixelsOf(page, light.troubleWash)).toBe(0);

  // The paper's orientation (f).
  await page.mouse.click(w2.x - 60, w2.y);
  await shows(region(page, "Result"), /Set by hand .*"w2" is not fed/);
  await shows(region(page, "Selection"), "w2 → w1");
  expect(await pixelsOf(page, light.troubleWash)).toBeGreaterThan(50);

  // The paper's orientation (b).
  await page.keyboard.press("Control+z");
  await headline(page, "70%");
  await page.mouse.click(w2.x + 80, w2.y);
  await shows(region(page, "Result"), /Set by hand 100% .* Lowest 60%/);

  await button(page, "Back to the solver's answer").click();
  await shows(region(page, "Result"), "Proved optimal 70%");
});

test("an infeasible network shows its conflict on the picture", async () => {
  const page = await visit();
  await page.getByLabel("Total demand").fill("150");
  await shows(region(page, "Result"), "Proved infeasible Cannot supply everyone");
  expect(await pixelsOf(page, light.troubleWash)).toBeGreaterThan(50);
});

test("a conflict names nodes as the picture does", async () => {
  const page = await visit();
  const nodes = [
    { id: "gen 2", label: "North", type: "source", capacity: 1 },
    { id: 'bus "8"', label: "Mill", type: "sink", demand: 2 },
  ];
  await upload(page, { "short.json": { nodes, edges: [{ from: nodes[0].id, to: nodes[1].id }] } });
  await shows(region(page, "Result"), /source "North" must deliver 2.* feeds "Mill"/);
});

test("a source or a switch can fail", async () => {
  const page = await visit();
  await pick(page, "Fail a source or switch", "w2");
  await headline(page, "100%");
  await pick(page, "Find a node", "w2");
  expect(await button(page, "Flip the line to w1").isDisabled()).toBe(true);
  await button(page, "Clear: w2 failed").click();
  await pick(page, "Fail a source or switch", "s2");
  await shows(region(page, "Result"), "Proved infeasible");
  await page.getByLabel("Total demand").fill("50");
  await shows(region(page, "Sources"), /^sources s1 40 40%$/i);
});

test("a long solve shows progress, and Stop keeps its best answer", async () => {
  const page = await visit();
  const items = Array.from({ length: 40 }, (_, item) => 2n * (2n ** 40n + BigInt(item + 2) ** 7n));
  await upload(page, { "hard.json": subsetSum(items, (items.reduce((a, b) => a + b) / 2n) | 1n) });
  await shows(page.locator(".title"), "hard");
  await page.getByLabel("Raise the lowest load").check();
  await page.getByLabel("Tolerance").selectOption("0");
  await shows(region(page, "Result"), /Best so far [\d.]+% Searching for \d+ s Nothing can beat [\d.]+%/);
  // The answer to the question before must not pass for this one's.
  expect(await page.locator('[inert] [aria-label="Sources"]').count()).toBe(1);
  const best = Number.parseFloat(await page.locator(".big strong").innerText());
  await button(page, "Stop").click();
  await settled(page);
  await shows(region(page, "Result"), /Best found [\d.]+% Stopped\. Gap .* nothing can beat/);
  expect(Number.parseFloat(await page.locator(".big strong").innerText())).toBeGreaterThanOrEqual(best);

  // A change replaces a long solve.
  await button(page, "Solve again").click();
  await shows(region(page, "Result"), "Searching");
  await openExample(page, "Figure 1");
  await headline(page, "70%");
});

test("the largest example solves, and a search finds a node in it", async () => {
  const page = await visit();
  await openExample(page, "Region");
  await shows(page.locator(".title"), "10,000 nodes");
  await shows(region(page, "Result"), "Proved optimal");
  expect(await pixelsOf(page, light.sink)).toBeLessThan(200);
  await page.keyboard.press("/");
  await page.keyboard.type("n9000");
  await page.keyboard.press("Enter");
  await shows(region(page, "Selection"), /^N9000 Draws \d+ kW/);
  expect(await pixelsOf(page, light.sink)).toBeGreaterThan(2000);
});
