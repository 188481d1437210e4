import { TrendingDown, ZapOff } from "lucide";
import type { Level } from "../shared/level.ts";
import { objectiveOf } from "./model/project.ts";
import { goals } from "./model/words.ts";
import { planGrid } from "./state/planning.ts";
import { change, project } from "./state/project.ts";
import { downloads } from "./state/saving.ts";
import { scene } from "./state/stage.ts";
import { Breakdown } from "./ui/Breakdown.tsx";
import { Caption } from "./ui/Caption.tsx";
import { Inspector } from "./ui/Inspector.tsx";
import { Outages } from "./ui/Outages.tsx";
import { Question } from "./ui/Question.tsx";
import { Statement } from "./ui/Statement.tsx";
import { VoltageProfile } from "./ui/VoltageProfile.tsx";

export const gridLevel: Level = {
  scene,
  change,
  answer: planGrid,
  goal: () => goals[objectiveOf(project.value.settings, project.value.lost)],
  downloads,
  findLabel: "Find by name",
  studies: [
    { title: "Voltage profile", icon: TrendingDown, Panel: VoltageProfile },
    { title: "Rank outages", icon: ZapOff, Panel: Outages },
  ],
  Question,
  Statement,
  Inspector,
  Breakdown,
  Caption,
};
