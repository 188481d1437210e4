// Free sharing as linear programs for HiGHS, with none of the solver's code.
import loadHighs from "highs";

const highs = await loadHighs();
const isOn = ({ type, capacity }) => type === "source" && capacity > 0;

/** The arcs that may carry power: both ways along each edge, unless one is fixed. */
function waysOf({ edges }, fixed) {
  return edges
    .flatMap(({ from, to, capacity }) => [
      { from, to, capacity },
      { from: to, to: from, capacity },
    ])
    .filter((way) => !fixed.some(({ from, to }) => from === way.to && to === way.from));
}

/** The model wants a path from a source to every node, even to one that draws nothing. */
function isAllFed(network, ways) {
  const fed = new Set(network.nodes.filter(isOn).map(({ id }) => id));
  for (const id of fed) for (const { from, to } of ways) if (from === id) fed.add(to);
  return fed.size === network.nodes.length;
}

/** The variable named after a source is its load. */
function rulesOf(network, ways, utilization) {
  const terms = (sign, fits) => ways.flatMap((way, i) => (fits(way) ? [`${sign} f${i}`] : [])).join(" ");
  const rows = ways.flatMap(({ capacity }, i) =>
    capacity === undefined ? [] : [`f${i} <= ${capacity * utilization}`],
  );
  for (const node of network.nodes) {
    const [entering, leaving] = [terms("+", ({ to }) => to === node.id), terms("-", ({ from }) => from === node.id)];
    rows.push(`${isOn(node) ? `${node.capacity} ${node.id}` : "0 level"} ${entering} ${leaving} = ${node.demand ?? 0}`);
    if (isOn(node)) rows.push(`${node.id} <= 1`);
    if (node.type === "switch" && node.capacity !== undefined) {
      rows.push(`0 level ${entering} <= ${node.capacity * utilization}`);
    }
  }
  return rows;
}

function optimum(sense, rows) {
  const text = `${sense}\n level\nSubject To\n${rows.map((row, i) => ` r${i}: ${row}`).join("\n")}\nEnd`;
  const result = highs.solve(text, { output_flag: false });
  if (result.Status === "Infeasible") return undefined;
  if (result.Status !== "Optimal") throw new Error(`HiGHS ended as ${result.Status} on\n${text}`);
  return result;
}

/**
 * The fair loads by id, and the greatest lowest load that the sources other than the backups can have; undefined if
 * there are no flows at all. Each round makes the highest open load least, and settles those whose limit has a price.
 */
export function fairLoads(network, { backup, fixed, utilization }) {
  const ways = waysOf(network, fixed);
  const rules = rulesOf(network, ways, utilization);
  if (!isAllFed(network, ways) || !optimum("Minimize", rules)) return undefined;
  const loads = new Map();
  const settled = () => [...loads].map(([id, load]) => `${id} <= ${load + 1e-10}`);
  const settle = (ids) => {
    for (let open = ids; open.length > 0; open = open.filter((id) => !loads.has(id))) {
      const { ObjectiveValue, Rows } = optimum("Minimize", [
        ...open.map((id) => `${id} - level <= 0`),
        ...rules,
        ...settled(),
      ]);
      for (const [i, id] of open.entries()) {
        if (ObjectiveValue < 1e-9 || Math.abs(Rows[i].Dual) > 1e-7) loads.set(id, ObjectiveValue);
      }
    }
  };
  const sources = network.nodes.filter(isOn).map(({ id }) => id);
  const others = sources.filter((id) => !backup.includes(id));
  settle(sources.filter((id) => backup.includes(id)));
  const floors = others.map((id) => `${id} - level >= 0`);
  const minLoad = others.length > 0 ? optimum("Maximize", [...floors, ...rules, ...settled()]).ObjectiveValue : 0;
  settle(others);
  return { loads, minLoad };
}
