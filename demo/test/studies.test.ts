import { solve, solveAll } from "gridbalance";
import { expect, test } from "vitest";
import { examples } from "../src/app/examples.ts";
import { builtInDay } from "../src/network/examples/day.ts";
import { studiedNetwork, studiedSteps } from "../src/network/model/what-if.ts";
import { button, download, headline, openExample, region, seriousFindings, shows, upload, useDemo } from "./page.ts";

const visit = useDemo();

test("moves the ties, with before and after and the actions on the picture", async () => {
  const page = await visit();
  await openExample(page, "Town rings");
  await headline(page, "91.8%");
  await button(page, "Let it move the ties").click();
  await shows(region(page, "Result"), /Proved optimal 91\.8% .*→ 61\.6%/);
  await shows(region(page, "Sources"), "North substation 91.8% →");
  await shows(page.getByRole("list", { name: "Symbols" }), "action");
  const rows = await region(page, "Switching actions").getByRole("listitem").allInnerTexts();
  expect(rows.length).toBeGreaterThan(1);
  const picture = await download(page, "Picture (SVG)");
  for (const row of rows) expect(picture).toContain(`>${row.trim().replace(/\s+/g, " ")}<`);

  await button(page, "Make this the stored state").click();
  await shows(region(page, "Switching actions"), "None");
  await headline(page, "61.6%");
});

test("ranks the outages, worst first, and shows one on a click", async () => {
  const page = await visit();
  await page.getByLabel("Total demand").fill("50");
  await button(page, "Rank outages").click();
  const ranking = region(page, "Outage ranking");
  await shows(ranking, "2 of 5 single outages");
  await shows(ranking, /Worst first: w1 Cuts off a demand of 25 w3 Cuts off a demand of 10 s1 .* w2 .* 50% s2 .* 40%$/);
  await button(ranking, /^s2/).click();
  await headline(page, "40%");
  await shows(region(page, "What if"), "s2 failed");
  expect(await seriousFindings(page)).toEqual([]);
});

test("charts the built-in day and a profile of one's own", async () => {
  const page = await visit();
  await button(page, "Run a day").click();
  const chart = region(page, "Loads over a profile");
  await shows(chart, "the highest load is 70%, at 18:00");

  await upload(chart, { "typo.csv": "time,p1,p33\nnight,10,5\n" });
  await shows(page.getByRole("alert"), "p33");
  await upload(chart, { "mine.csv": "time,p1,p3\nnight,10,5\nnoon,50,30\nstorm,70,10\n" });
  await shows(chart, "mine.csv: no feasible answer in 1 of 3 steps. storm:");
  expect(await chart.locator(".plot .series").first().getAttribute("d")).toMatch(/^M[^ML]+L[^ML]+$/);
  await chart.getByRole("slider").fill("1");
  await headline(page, "90%");
  await shows(chart, "noon s1 90% s2 50%");
  expect(await seriousFindings(page)).toEqual([]);
});

test.each(examples.slice(0, -1).filter(({ open }) => open().level === "network"))(
  "$name gets through the built-in day",
  async ({ open }) => {
    const { network, settings } = open();
    const statuses = [];
    for await (const { solution } of solveAll(network, builtInDay(network), settings)) statuses.push(solution.status);
    expect(statuses).toEqual(Array(24).fill("optimal"));
  },
);

test("a step has the same answer in the picture as in the chart", async () => {
  const community = examples.find(({ name }) => name === "Energy community").open();
  const project = { ...community, demandPercent: 83, lost: ["School solar", "Pool meter"] };
  const day = builtInDay(project.network);
  const values = new Set();
  for await (const { index, solution } of solveAll(studiedNetwork(project), studiedSteps(day, project))) {
    const { status, value } = await solve(studiedNetwork({ ...project, moment: day[index] }));
    expect([solution.status, solution.value]).toEqual([status, value]);
    values.add(value);
  }
  expect(values.size).toBeGreaterThan(10);
});
