import { readFileSync } from "node:fs";
import { powerFlow } from "gridbalance";
import { readGrid } from "gridbalance/formats";
import { expect, test } from "vitest";
import { light } from "../src/shared/picture/palette.ts";
import {
  button,
  download,
  headline,
  openExample,
  pick,
  pixelsOf,
  region,
  settled,
  shows,
  type,
  upload,
  useDemo,
} from "./page.ts";

const visit = useDemo();
const TOWN = readFileSync(new URL("../../cases/town.json", import.meta.url), "utf8");

/** A search's progress may show the figure before its plan is there. */
async function planned(page, figure) {
  await headline(page, figure);
  await settled(page);
}

async function visitTown() {
  const page = await visit();
  await openExample(page, "Town grid");
  await planned(page, /^70\.\d%$/);
  return page;
}

const stepper = (page) => page.getByRole("group", { name: "Step through the plan" });
const steps = (page) => region(page, "Steps, in order").getByRole("listitem");

test("caps the actions, by the field and by the chart, which keeps the larger plans", async () => {
  const page = await visitTown();
  await shows(region(page, "Result"), /107\.1% .*→ 70/);
  await button(page, "2 actions: 82.4%").click();
  await planned(page, "82.4%");
  expect(await page.getByLabel("Most actions").inputValue()).toBe("2");
  expect(await steps(page).count()).toBe(2);
  await button(page, "4 actions: 70.5%").click();
  await planned(page, "70.5%");

  await type(page, "Most actions", "2.5");
  await shows(page.getByRole("alert"), "Type a whole number");
  await type(page, "Most actions", "0");
  await planned(page, "107.1%");
  await shows(region(page, "Result"), "Beyond limits");
  await shows(region(page, "Limits broken"), '"T-West" is loaded to 107.1%');
});

test("steps through the plan, and the picture follows", async () => {
  const page = await visitTown();
  await type(page, "Most actions", "2");
  await planned(page, "82.4%");
  expect(await pixelsOf(page, light.troubleWash)).toBe(0);
  await button(page, "Before the plan").click();
  await shows(stepper(page), "Before the plan highest loading 107.1%");
  expect(await pixelsOf(page, light.troubleWash)).toBeGreaterThan(50);
  await button(page, "Next step").click();
  await shows(stepper(page), /Step 1 of 2: Close \w+ S\d .* a loop is closed/);
  await steps(page).last().click();
  await shows(stepper(page), /Step 2 of 2: Open \w+ S\d highest loading 82\.4% · lowest [\d.]+ pu$/);
});

test("saves the user's file with the plan in it, also after a reload, and the switching list", async () => {
  const page = await visit();
  await upload(page, { "mine.json": TOWN });
  await type(page, "Most actions", "2");
  await page.reload();
  await planned(page, "82.4%");
  const written = await download(page, "Your file, switched");
  expect((await powerFlow(readGrid(written).grid)).maxLoading).toBeCloseTo(0.824, 3);
  expect(written.split("\n").filter((line) => !TOWN.includes(line))).toHaveLength(2);
  expect(await download(page, "Switching list")).toMatch(/^1,close,.* S\d\r?\n2,open,/m);

  await page.getByLabel("Total demand").fill("90");
  await settled(page);
  await button(page, "Save").click();
  expect(await button(page, /^Your file, switched/).isDisabled()).toBe(true);
});

test("a lock and a voltage limit reach the plan, and travel in a link", async () => {
  const page = await visitTown();
  const [{ id, switches }] = JSON.parse(await download(page, "Plan (JSON)")).actions;
  await pick(page, "Find by name", switches[0]);
  await button(page, "Lock it as stored").click();
  await type(page, "Lowest voltage (pu)", "0.97");
  const result = JSON.parse(await download(page, "Plan (JSON)"));
  expect(result.actions.map((step) => step.id)).not.toContain(id);
  expect(result.before.violations).toContainEqual(expect.objectContaining({ kind: "undervoltage", limit: 0.97 }));

  await button(page, "Share").click();
  const other = await visit({ fragment: new URL(await page.getByLabel("Link", { exact: true }).inputValue()).hash });
  await shows(region(other, "Limits"), `${id} locked`);
  expect(JSON.parse(await download(other, "Plan (JSON)"))).toEqual(result);
  const switched = readGrid(await download(other, "Switched grid (JSON)")).grid;
  expect((await powerFlow(switched)).maxLoading).toBeCloseTo(result.after.maxLoading, 9);
});

test("a saved project opens again", async () => {
  const page = await visitTown();
  await type(page, "Most actions", "2");
  const saved = await download(page, "Project (JSON)");
  await openExample(page, "Figure 1");
  await upload(page, { "saved.json": saved });
  await planned(page, "82.4%");
});

test("colours by voltage, and charts it along the feeders before and after", async () => {
  const page = await visitTown();
  await page.getByLabel("Voltage", { exact: true }).check();
  await button(page, "Voltage profile").click();
  const profile = region(page, "Voltage profile");
  const { before, after } = JSON.parse(await download(page, "Plan (JSON)"));
  await shows(profile, `The lowest is ${after.minVoltage.toFixed(3)} pu`);
  await shows(profile, "T-West T-East Before the plan");
  expect((await profile.locator(".plot .earlier").getAttribute("d")).match(/M/g)).toHaveLength(26);
  const low = await pixelsOf(page, light.voltage[2]);
  await button(page, "Before the plan").click();
  await shows(profile, `The lowest is ${before.minVoltage.toFixed(3)} pu`);
  expect(await pixelsOf(page, light.voltage[2])).toBeGreaterThan(low);
});

test("a failure shows its restoration, and what stays dark", async () => {
  const page = await visitTown();
  await pick(page, "Fail a line or transformer", "West-Mill");
  await shows(region(page, "Result"), /All restored 8\.3 MW .*→ 0 MW/);
  expect(await pixelsOf(page, light.darkWash)).toBeLessThan(100);
  await button(page, "Before the plan").click();
  await shows(stepper(page), "8.3 MW dark");
  expect(await pixelsOf(page, light.darkWash)).toBeGreaterThan(1000);

  await button(page, "0 actions: 8.3 MW dark").click();
  await planned(page, "8.3 MW");
  await type(page, "Most actions", "");

  await button(page, "Rank outages").click();
  const ranking = region(page, "Outage ranking");
  await shows(ranking, /of 30 single outages\. .*?: (Grid|T)-West [\d.]+ MW stays dark/);
  await button(ranking, /^Harbour-Ferry 600 kW stays dark/).click();
  await planned(page, "600 kW");
  await shows(region(page, "Left dark"), /"Ferry" and "Lighthouse"/);
});

test("the paper's model shows the power flow's verdict, until its network is edited", async () => {
  const page = await visitTown();
  await page.getByLabel("The paper's").click();
  await shows(region(page, "Result"), /the real grid breaks limits .* Highest loading 107\.1%/);
  expect(await page.getByLabel("Most actions").count()).toBe(0);
  await pick(page, "Find a node", "Lighthouse");
  await type(page, "Demand (MW)", "0.3");
  await page.reload();
  await shows(region(page, "Result"), "No power flow has checked this");
  await button(page, "Plan it with the power flow").click();
  await planned(page, /^70\.\d%$/);
});
