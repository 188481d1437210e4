import { readFileSync } from "node:fs";
import { readNetwork } from "../../src/formats/index.ts";

export const fixture = (path) => ({ name: path, data: readFileSync(new URL(`fixtures/${path}`, import.meta.url)) });
export const fixtureText = (path) => fixture(path).data.toString();
export const readFixture = (path, options?) => readNetwork([fixture(path)], options);

export const nodeOf = ({ network }, id) => network.nodes.find((node) => node.id === id);
export const ofType = ({ network }, type) => network.nodes.filter((node) => node.type === type);
export const demands = (result) => ofType(result, "sink").map((node) => node.demand);
export const edgeOf = ({ network }, from, to) => network.edges.find((edge) => edge.from === from && edge.to === to);

/** The error that an action throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}
