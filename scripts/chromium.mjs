// Finds Chromium for the tests. As a command, it installs one if there is none, and prints its path.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const MAC_APPS = ["Chromium", "Google Chrome"].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`);

/** The setting CHROMIUM_PATH, else the first on PATH, else Playwright's own. */
export function findChromium() {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !existsSync(setting)) throw new Error(`CHROMIUM_PATH is ${setting}, but there is no such file.`);
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return setting || [...onPath, ...MAC_APPS, chromium.executablePath()].find((path) => existsSync(path));
}

export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("No Chromium was found. Run ./build.sh test, or set CHROMIUM_PATH.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

function install() {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  /** @param {string} command @param {string[]} args */
  const run = (command, ...args) => spawnSync(command, args, { env, stdio: ["ignore", 2, 2] }).status === 0;
  console.error("Installing Chromium for the tests");
  if (process.getuid?.() === 0 && run("apt-get", "update")) {
    run("apt-get", "install", "-y", "--no-install-recommends", "chromium");
  }
  if (!findChromium()) {
    const playwright = fileURLToPath(new URL("../node_modules/playwright-core/cli.js", import.meta.url));
    run(process.execPath, playwright, "install", "--no-shell", "chromium");
  }
  return findChromium();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const path = findChromium() ?? install();
  if (path) console.log(path);
  else {
    console.error("Could not install Chromium. Install it or Chrome, and put it on PATH or in CHROMIUM_PATH.");
    process.exit(1);
  }
}
