import type { Grid, Network } from "gridbalance";
import town from "../../../cases/town.json" with { type: "json" };
import { newGridPart, newGridProject } from "../grid/model/project.ts";
import { community } from "../network/examples/community.ts";
import { figure1 } from "../network/examples/figure1.ts";
import { region } from "../network/examples/region.ts";
import { townFeeder, townRings } from "../network/examples/towns.ts";
import { newNetworkProject, type Settings } from "../network/model/project.ts";
import { type Project, RADIAL } from "./project.ts";

export interface Example {
  name: string;
  about: string;
  open: () => Project;
}

function example(
  name: string,
  about: string,
  unit: string,
  build: () => Network,
  settings?: Partial<Settings>,
): Example {
  return { name, about, open: () => newNetworkProject(name, unit, build(), settings) };
}

export const examples: Example[] = [
  example("Figure 1", "The paper's network of eight nodes", "", figure1),
  {
    name: "Town grid",
    about: "A 20 kV grid, with voltages and switching plans",
    open: () => newGridProject("Town grid", newGridPart(town as Grid)),
  },
  example("Town feeder", "Four sources along one line", "kW", townFeeder, RADIAL),
  example("Town rings", "Loops whose open ties are worth moving", "kW", townRings, RADIAL),
  example("Energy community", "Ten members who may draw or feed", "kW", community),
  example("Region", "10,000 nodes", "kW", region, RADIAL),
];
