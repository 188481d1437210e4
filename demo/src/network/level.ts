import { percentBound } from "gridbalance/report";
import { ChartLine, Columns3, ZapOff } from "lucide";
import type { Level } from "../shared/level.ts";
import { percent } from "../shared/model/words.ts";
import { objectives } from "./model/words.ts";
import { change, project } from "./state/project.ts";
import { downloads } from "./state/saving.ts";
import { flip, isFlippable, scene } from "./state/scene.ts";
import { solveNetwork } from "./state/solving.ts";
import { Breakdown } from "./ui/Breakdown.tsx";
import { Caption } from "./ui/Caption.tsx";
import { Comparison } from "./ui/Comparison.tsx";
import { Inspector } from "./ui/Inspector.tsx";
import { Outages } from "./ui/Outages.tsx";
import { Profile } from "./ui/Profile.tsx";
import { Question } from "./ui/Question.tsx";
import { Statement } from "./ui/Statement.tsx";

export const networkLevel: Level = {
  scene,
  change,
  answer: solveNetwork,
  goal: () => ({ ...objectives[project.value.settings.objective], format: percent, formatBound: percentBound }),
  downloads,
  flipping: { isFlippable, flip },
  findLabel: "Find a node",
  studies: [
    { title: "Compare goals", icon: Columns3, Panel: Comparison },
    { title: "Rank outages", icon: ZapOff, Panel: Outages },
    { title: "Run a day", icon: ChartLine, Panel: Profile },
  ],
  Question,
  Statement,
  Inspector,
  Breakdown,
  Caption,
};
