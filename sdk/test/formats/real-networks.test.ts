import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readNetwork } from "../../src/formats/index.ts";
import { demands, ofType } from "./support.ts";

const folder = new URL("../../../../shared/networks/", import.meta.url);

/** File, demand in MW, open ties, and the sources' capacities or their number. */
const NETWORKS: [string, number, number, number[] | number][] = [
  ["matpower/case4_dist.m", 1.2, 0, [10, 10]],
  ["matpower/case14.m", 259, 0, 5],
  ["matpower/case16ci.m", 28.7, 3, [10, 10, 10]],
  ["matpower/case18.m", 11.6, 0, 1],
  ["matpower/case33bw.m", 3.715, 5, [10]],
  ["matpower/case69.m", 3.8021, 0, 1],
  ["matpower/case70da.m", 5.3854, 8, [10, 10]],
  ["matpower/case118zh.m", 22.70972, 15, [10]],
  ["matpower/case141.m", 11.944625, 0, 1],
  ["matpower/case533mt_hi.m", 15.097609, 45, 1],
  ["pandapower/case33bw.json", 3.715, 5, [10]],
  ["pandapower/mv_oberrhein.json", 37.116, 6, [25, 25]],
  ["pandapower/mv_oberrhein_v1.6.0.json", 37.116, 6, [25, 25]],
  ["pandapower/lv_schutterwald.json", 4.4829, 87, 14],
  ["pandapower/IEEE_European_LV_On_Peak_566.json", 0.057358, 0, 1],
  ["pandapower/example_1.6.1.json", 216.61, 5, [300, 100]],
  ["pandapower/example_2.14.11.json", 216.61, 5, [300, 100]],
  ["pandapower/cigre_network_lv.json", 0.6866, 0, [0.95]],
  ["pandapower/pylovo_grid1_landnetz.json", 0, 0, [0.4]],
];

test.for(NETWORKS)("%s has a demand of %d MW", ([path, demand, ties, sources], { skip }) => {
  skip(!existsSync(folder), "../shared/networks is absent");
  const result = readNetwork(readFileSync(new URL(path, folder)), { generators: "ignore" });
  const capacities = ofType(result, "source").map(({ capacity }) => capacity);
  expect(demands(result).reduce((sum, each) => sum + each)).toBeCloseTo(demand, 6);
  expect(ofType(result, "switch").filter(({ open }) => open)).toHaveLength(ties);
  expect(Array.isArray(sources) ? capacities : capacities.length).toEqual(sources);
  expect(result.warnings.join()).not.toContain("unknown kind");
});
