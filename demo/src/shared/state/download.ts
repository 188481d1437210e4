import { toSvg } from "../picture/export.ts";
import { reportError } from "./notice.ts";
import { anyProject, colours, scene } from "./project.ts";

export interface MenuItem {
  name: string;
  about: string;
  /** Absent while there is nothing to save. */
  choose: (() => void) | undefined;
}

/** Hands the browser the files that `make` gives, or says why it cannot. */
export async function saveFiles(make: () => Promise<File[]>): Promise<void> {
  try {
    for (const file of await make()) {
      const link = document.createElement("a");
      link.download = file.name;
      link.href = URL.createObjectURL(file);
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    }
  } catch (error) {
    reportError("Could not save the file.", error);
  }
}

/** Saves a file that is named after the project. */
export function saver(ending: string, type: string, content: () => string | Promise<string>): () => void {
  return () => {
    const stem = anyProject.peek().name.replace(/[^\p{L}\p{N}_]+/gu, "-");
    void saveFiles(async () => [new File([await content()], stem.slice(0, 80) + ending, { type })]);
  };
}

export function jsonSaver(ending: string, value: () => unknown): () => void {
  return saver(ending, "application/json", () => `${JSON.stringify(value(), null, 2)}\n`);
}

export function csvSaver(ending: string, write: (formats: typeof import("gridbalance/formats")) => string): () => void {
  // Without the mark, Excel reads UTF-8 as a local code page.
  return saver(ending, "text/csv", async () => `\uFEFF${write(await import("gridbalance/formats"))}`);
}

/** The picture's title says which `moment` and which `stage` of a plan it shows. */
export function pictureDownload({ moment, stage }: { moment?: string; stage?: string }): MenuItem {
  const { name, level, demandPercent } = anyProject.value;
  const title = [name, moment, demandPercent !== 100 && `demand ${demandPercent}%`, stage].filter(Boolean).join(", ");
  const choose = saver(".svg", "image/svg+xml", () => toSvg(scene.peek(), colours.peek(), title));
  return { name: "Picture (SVG)", about: `The whole ${level}`, choose };
}
