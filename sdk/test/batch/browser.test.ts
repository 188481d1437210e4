import { outageScenarios, solveAll } from "gridbalance";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../scripts/chromium.mjs";
import { families } from "../../../tools/families.mjs";
import { endless } from "../support/networks.ts";
import { serveFolder } from "../support/static-server.ts";
import { collect, projectWith, randomScenarios } from "./support.ts";

const network = families.feeder(60);
const scenarios = [...outageScenarios(network), ...randomScenarios(network, 100, 3)];
let project;
let browser;
let site;
let otherSite;

beforeAll(async () => {
  project = projectWith({
    "index.html": '<!doctype html><title>test</title><script src="run.js"></script>',
    "run.js": `async function run([origin, input]) {
      const { solveAll } = await import(origin + "/node_modules/gridbalance/dist/browser.js");
      const results = [];
      for await (const result of solveAll(...JSON.parse(input))) results.push(result);
      return JSON.stringify(results);
    }`,
  });
  browser = await launchChromium();
  site = await serveFolder(project.folder);
  otherSite = await serveFolder(project.folder, { "access-control-allow-origin": "*" });
});
afterAll(async () => {
  await browser?.close();
  site?.close();
  otherSite?.close();
  project?.remove();
});

async function inPage(origin, ...input) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  let workers = 0;
  page.on("worker", () => workers++);
  await page.goto(site.url);
  const results = JSON.parse(await page.evaluate((call) => window.run(call), [origin, JSON.stringify(input)]));
  await expect.poll(() => page.workers(), { timeout: 30_000 }).toEqual([]);
  return { results, workers };
}

test.each([0, 2])("a page with %i workers gets Node's results, and the workers end", async (workers) => {
  const results = await collect(solveAll(network, scenarios));
  expect(await inPage(site.url, network, scenarios, { workers })).toEqual({ results, workers });
});

test("by default a small batch runs in one worker", async () => {
  const one = scenarios.slice(0, 1);
  expect(await inPage(site.url, network, one)).toEqual({ results: await collect(solveAll(network, one)), workers: 1 });
});

test("loaded from another origin, a long batch stays on the page's thread", async () => {
  const long = endless();
  const { results } = await inPage(otherSite.url, long.network, Array(5).fill({}), { ...long.options, timeLimit: 80 });
  expect(results.map(({ solution }) => solution.status)).toEqual(
    Array(5).fill(expect.stringMatching(/stopped|unknown/)),
  );
});
