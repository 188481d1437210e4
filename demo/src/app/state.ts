import type { ReadonlySignal } from "@preact/signals";
import { anyProject } from "../shared/state/project.ts";
import type { Project } from "./project.ts";

/** Only this folder makes projects, so each is one of the two. */
export const project = anyProject as ReadonlySignal<Project>;
