import { cpSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { figure1 } from "../support/networks.ts";
import { checkout, Project } from "../support/project.ts";

const NOT_SOURCE = new Set([".git", ".build", "node_modules", "dist"]);

test("an install from a git URL builds the package, and its command runs", { timeout: 900_000 }, async () => {
  const [repository, project] = [new Project(), new Project()];
  onTestFinished(() => {
    repository.remove();
    project.remove();
  });
  // A repository of the files as they are now, committed or not.
  cpSync(checkout, repository.folder, { recursive: true, filter: (path) => !NOT_SOURCE.has(basename(path)) });
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"].flatMap((s) => [
    "-c",
    s,
  ]);
  for (const step of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]])
    await repository.run("git", [...settings, ...step]);

  project.write({ "figure1.json": JSON.stringify(figure1()) });
  await project.run("npm", ["install", "--prefer-offline", "--no-audit", `git+${pathToFileURL(repository.folder)}`]);
  const output = await project.run(project.path("node_modules/.bin/gridbalance"), ["solve", "figure1.json", "--json"]);
  expect(JSON.parse(output).value).toBe(0.7);
});
