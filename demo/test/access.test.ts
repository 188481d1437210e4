import { expect, test } from "vitest";
import { dark, light } from "../src/shared/picture/palette.ts";
import {
  button,
  headline,
  openExample,
  pick,
  pixelsOf,
  region,
  seriousFindings,
  settled,
  shows,
  upload,
  useDemo,
} from "./page.ts";

const visit = useDemo();

const SCREENS = [
  ["light, on a desktop", { colorScheme: "light" }],
  ["dark, on a phone", { colorScheme: "dark", viewport: { width: 360, height: 740 }, hasTouch: true }],
];

async function expectAccessible(page) {
  expect(await seriousFindings(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
}

test.each(SCREENS)("has no serious axe finding and no sideways scroll: %s", async (_, options) => {
  const page = await visit(options);
  await button(page, "Compare goals").click();
  await settled(page, "Comparison of goals");
  await page.getByRole("combobox", { name: "Find a node" }).fill("w");
  await expectAccessible(page);

  await pick(page, "Find a node", "w2");
  await page.getByText("Add a node or a line here").click();
  await button(page, "Flip the line to w1").click();
  await upload(page, { "empty.csv": "" });
  await shows(page.getByRole("alert"), "empty.csv");
  await expectAccessible(page);

  await button(page, "About the model").click();
  await shows(page.getByRole("dialog"), "Left out: voltages, losses");
  await expectAccessible(page);
});

test.each(SCREENS)("nor has a grid: %s", async (_, options) => {
  const page = await visit(options);
  await openExample(page, "Town grid");
  await button(page, "Voltage profile").click();
  await pick(page, "Find by name", "Baths S2");
  await button(page, "Before the plan").click();
  await expectAccessible(page);

  await pick(page, "Fail a line or transformer", "T-West");
  await button(page, "Rank outages").click();
  await shows(region(page, "Outage ranking"), "stays dark");
  await settled(page);
  await expectAccessible(page);

  await page.getByLabel("The paper's").click();
  await shows(region(page, "Result"), "the real grid breaks limits");
  await upload(page, { "lines.csv": "from,to,R (ohm),X (ohm),P (kW)\n1,2,1,1,5\n" });
  await shows(page.getByRole("alert"), "Nominal voltage");
  await expectAccessible(page);
});

test("works by keyboard alone", async () => {
  const page = await visit();
  const tabTo = async (target) => {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press("Tab");
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error("Tab does not reach it");
  };
  await tabTo(page.getByRole("application"));
  const ink = await pixelsOf(page, light.loading[3]);
  await page.keyboard.press("-");
  expect(await pixelsOf(page, light.loading[3])).toBeLessThan(ink);
  await page.keyboard.press("0");
  expect(await pixelsOf(page, light.loading[3])).toBe(ink);

  for (const key of ["/", "w", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await shows(region(page, "Selection"), /^w2/);
  await tabTo(button(page, "Flip the line to w3"));
  await page.keyboard.press("Enter");
  await headline(page, "100%");
  await page.keyboard.press("Control+z");
  await headline(page, "70%");
});

test("the chosen theme reaches the picture, and outlives a reload", async () => {
  const page = await visit({ colorScheme: "light" });
  await button(page, "Dark theme").click();
  await page.reload();
  await settled(page);
  await expect.poll(() => pixelsOf(page, dark.paper)).toBeGreaterThan(100_000);
});
