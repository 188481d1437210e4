// The code of docs/community.md, run as the tutorial says.
import { readFileSync } from "node:fs";
import { createServer } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../scripts/chromium.mjs";
import { projectWith } from "../batch/support.ts";
import { root } from "../support/networks.ts";

const tutorial = readFileSync(new URL("docs/community.md", root), "utf8").replaceAll("\r", "");
const found = (pattern) => [...tutorial.matchAll(pattern)].map(([, text]) => text);
const blocks = found(/^```js\n(.*?)^```/gms);
const printed = found(/\/\/ => (.*)/g);

const project = projectWith({
  "index.html": found(/^```html\n(.*?)^```/gms)[0],
  "street.js": blocks.join("\n"),
  "in-node.js": blocks.slice(0, -1).join("\n"),
});
afterAll(() => project.remove());

test("in Chromium, it prints and shows what it says", async () => {
  const server = { host: "127.0.0.1", port: 0 };
  const vite = await createServer({ root: project.folder, configFile: false, logLevel: "error", server });
  onTestFinished(() => vite.close());
  await vite.listen();
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const logged = [];
  page.on("pageerror", (error) => logged.push(error.message));
  page.on("console", (message) => message.type() === "log" && logged.push(message.text()));
  await page.goto(vite.resolvedUrls.local[0]);

  const shown = () => page.locator("p, li").allTextContents();
  await expect.poll(shown, { timeout: 30_000 }).toEqual(found(/^> (?:- )?(.+)$/gm));
  expect(logged).toEqual(printed);
});

test("in Node, all but the last block prints the same", async () => {
  const output = await project.run(process.execPath, ["in-node.js"], { FORCE_COLOR: "0" });
  expect(output.trim().split("\n")).toEqual(printed);
});
