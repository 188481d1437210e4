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

function network(name: string, about: string, unit: string, build: () => Network, settings?: Settings): Example {
  return { name, about, open: () => newNetworkProject(name, unit, build(), settings) };
}

function grid(name: string, about: string, data: Grid): Example {
  return { name, about, open: () => newGridProject(name, newGridPart(data)) };
}

export const examples: Example[] = [
  network("Figure 1", "The paper's network of eight nodes", "", figure1),
  grid("Town grid", "A 20 kV grid, with voltages and switching plans", town as Grid),
  network("Town feeder", "Four sources along one line", "kW", townFeeder, RADIAL),
  network("Town rings", "Loops whose open ties are worth moving", "kW", townRings, RADIAL),
  network("Energy community", "Ten members who may draw or feed", "kW", community),
  network("Region", "10,000 nodes", "kW", region, RADIAL),
];
