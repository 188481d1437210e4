// Checks a network's shape and turns it into columns. Ranges, loops and all other rules are the module's to check.
import { checkCount, type ErrorCode, GridbalanceError, invalid } from "../error.ts";
import { BLOCK, IdIndex } from "../id-index.ts";
import { KeyChecker, misspelling } from "../spelling.ts";
import { isRecord, mustBe, oneOf, quote } from "../wording.ts";
import {
  type Columns,
  createColumns,
  MAX_NODES,
  OPEN,
  OUT_OF_SERVICE,
  ROLE_SHIFT,
  ROLE_WORDS,
  type Role,
  SINK,
  SOURCE,
  SWITCH,
} from "./wire.generated.ts";

export const MAX_EDGES = 4_000_000;

/** A snapshot of a network: later changes to the caller's objects do not reach it. */
export interface Encoded extends Columns {
  ids: string[];
  index: IdIndex;
}

type Item = Record<string, unknown>;

const TYPES = ["source", "switch", "sink"];
const NODE_KEYS = ["id", "type", "label", "x", "y", "capacity", "demand", "open", "outOfService"];
const networkKeys = new KeyChecker(["nodes", "edges"]);
// One checker for each kind, since nodes of a kind have the same keys in the same order.
const nodeKeys = [SINK, SOURCE, SWITCH].map(() => new KeyChecker(NODE_KEYS));
const edgeKeys = new KeyChecker(["from", "to", "capacity"]);

export function encodeNetwork(network: unknown): Encoded {
  if (!isRecord(network)) {
    const cure = typeof network === "string" ? " Read a file's text with readNetwork, from gridbalance/formats." : "";
    throw new GridbalanceError(
      "invalid-network",
      mustBe("The network", "an object with nodes and edges", network) + cure,
    );
  }
  if (network.nodes === undefined && isRecord(network.network)) {
    throw invalid("nodes", "This object has no nodes, but holds a network. Pass its .network instead.");
  }
  if (network.nodes === undefined && (Array.isArray(network.buses) || isRecord(network.grid))) {
    const cure = "Give it to plan or powerFlow, or derive its network with networkOf, from gridbalance/formats.";
    throw invalid("nodes", `This is a grid of buses and branches, and not a network. ${cure}`);
  }
  const misspelt = networkKeys.findMisspelt(network);
  if (misspelt) throw misspelling("", misspelt, "The network");
  const nodes = listOf(network, "nodes", MAX_NODES);
  const edges = listOf(network, "edges", MAX_EDGES);
  const index = new IdIndex(nodes.length);
  const { bytes, capacities, demands, ratings, from, to, flags, reversed } = createColumns(nodes.length, edges.length);
  const encoded = { bytes, capacities, demands, ratings, from, to, flags, reversed, ids: index.ids, index };
  encodeNodes(nodes, encoded);
  encodeEdges(edges, encoded);
  return encoded;
}

function listOf(network: Item, key: string, most: number): unknown[] {
  const list = network[key];
  if (!Array.isArray(list)) throw invalid(key, mustBe(key, "an array", list));
  checkCount("network", list.length, key, most);
  return list;
}

function encodeNodes(nodes: unknown[], encoded: Encoded): void {
  const { ids, index } = encoded;
  for (let start = 0; start < ids.length; start += BLOCK) {
    const count = Math.min(BLOCK, ids.length - start);
    for (let i = start; i < start + count; i++) encodeNode(nodes[i], i, encoded);
    const repeat = index.addBlock(start, count);
    if (repeat < 0) continue;
    const [path, id] = [`nodes[${repeat}].id`, ids[repeat]];
    const message = `${path} repeats the id ${quote(id)} of nodes[${ids.indexOf(id)}]. Give each node its own.`;
    throw invalid(path, message, [id]);
  }
}

function encodeNode(node: unknown, i: number, { ids, flags, capacities, demands }: Encoded): void {
  if (!isRecord(node)) throw invalid(`nodes[${i}]`, mustBe(`nodes[${i}]`, "an object", node));
  const { id, type, label, x, y, capacity, demand, open, outOfService, gridRole } = node;
  const kind = type === "source" ? SOURCE : type === "switch" ? SWITCH : SINK;
  const misspelt = nodeKeys[kind].findMisspelt(node);
  if (misspelt) throw misspelling(`nodes[${i}]`, misspelt, `nodes[${i}]`, typeof id === "string" ? [id] : undefined);

  if (typeof id !== "string" || id === "") throw wrongField(node, i, "id", "text that is not empty");
  ids[i] = id;
  if (label != null && typeof label !== "string") throw wrongField(node, i, "label", "text");
  if (x != null && !Number.isFinite(x)) throw wrongField(node, i, "x", "a finite number");
  if (y != null && !Number.isFinite(y)) throw wrongField(node, i, "y", "a finite number");

  if (kind === SINK) {
    if (type !== "sink") throw wrongField(node, i, "type", oneOf(TYPES));
    if (capacity != null) throw misplaced(node, i, "capacity", "A sink has a demand; a rating goes on its edges.");
    if (typeof demand !== "number") throw wrongField(node, i, "demand", "a number");
    demands[i] = demand;
  } else {
    if (demand != null && demand !== 0) {
      if (kind === SWITCH) throw misplaced(node, i, "demand", "Put the demand on a sink joined to it.");
      if (typeof demand !== "number") throw wrongField(node, i, "demand", "a number");
      demands[i] = demand;
    }
    const value = kind === SWITCH ? (capacity ?? Infinity) : capacity;
    if (typeof value !== "number") throw wrongField(node, i, "capacity", "a number");
    capacities[i] = value;
  }
  flags[i] = kind;
  if (open != null && isMarked(node, i, "open")) flags[i] |= OPEN;
  if (outOfService != null && isMarked(node, i, "outOfService")) flags[i] |= OUT_OF_SERVICE;
  if (gridRole != null) flags[i] |= roleOf(node, i) << ROLE_SHIFT;
}

function roleOf(node: Item, i: number): number {
  const role = ROLE_WORDS.indexOf(node.gridRole as Role) + 1;
  if (role === 0) throw wrongField(node, i, "gridRole", oneOf(ROLE_WORDS));
  return role;
}

function isMarked(node: Item, i: number, key: string): boolean {
  const mark = node[key];
  if (typeof mark !== "boolean") throw wrongField(node, i, key, "true or false");
  if (mark && node.type !== "switch") throw misplaced(node, i, key, "Only a switch can be marked so.");
  return mark;
}

function encodeEdges(edges: unknown[], encoded: Encoded): void {
  const { ids, index, from, to, ratings } = encoded;
  const [wanted, places] = [new Array<string>(BLOCK), new Int32Array(BLOCK)];
  for (let start = 0; start < from.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, from.length);
    // An edge mostly leads to the next node. Where it comes from is the scattered look-up, and waits for the block.
    let count = 0;
    for (let i = start; i < end; i++) {
      const edge = edges[i];
      checkEdge(edge, i);
      const { from: tail, to: head } = edge;
      const last = i > 0 ? to[i - 1] : 0;
      if (typeof tail !== "string") throw unknownEnd("invalid-network", `edges[${i}].from`, tail, ids);
      if (tail === ids[last]) from[i] = last;
      else {
        wanted[count] = tail;
        places[count++] = i;
      }
      to[i] = index.find(head, last + 1);
      if (to[i] < 0) throw unknownEnd("invalid-network", `edges[${i}].to`, head, ids);
      ratings[i] = capacityOf(edge, i);
    }
    index.findBlock(wanted, places, count, from);
    for (let k = 0; k < count; k++) {
      if (from[places[k]] < 0) throw unknownEnd("invalid-network", `edges[${places[k]}].from`, wanted[k], ids);
    }
  }
}

function checkEdge(edge: unknown, i: number): asserts edge is Item {
  if (!isRecord(edge)) throw invalid(`edges[${i}]`, mustBe(`edges[${i}]`, "an object with from and to", edge));
  const misspelt = edgeKeys.findMisspelt(edge);
  if (misspelt) throw misspelling(`edges[${i}]`, misspelt);
  // Marks on an edge would be ignored, and the network solved as if it were closed.
  if (edge.open === true || edge.outOfService === true) {
    const path = `edges[${i}].${edge.open === true ? "open" : "outOfService"}`;
    throw invalid(path, `${path} cannot be set on an edge. Put a switch between its ends, and mark that.`);
  }
}

function capacityOf(edge: Item, i: number): number {
  const capacity = edge.capacity ?? Infinity;
  if (typeof capacity === "number") return capacity;
  throw invalid(`edges[${i}].capacity`, mustBe(`edges[${i}].capacity`, "a number", capacity));
}

function wrongField(node: Item, i: number, key: string, expected: string): GridbalanceError {
  const path = `nodes[${i}].${key}`;
  if (key === "id") return invalid(path, mustBe(path, expected, node.id));
  const id = node.id as string;
  return invalid(path, mustBe(`${path} (of ${quote(id)})`, expected, node[key]), [id]);
}

function misplaced(node: Item, i: number, key: string, cure: string): GridbalanceError {
  const [path, id] = [`nodes[${i}].${key}`, node.id as string];
  return invalid(path, `${path} is set, but ${quote(id)} is a ${node.type}. ${cure}`, [id]);
}

export function unknownEnd(code: ErrorCode, path: string, end: unknown, ids: string[]): GridbalanceError {
  if (typeof end !== "string") return new GridbalanceError(code, mustBe(path, "a node's id, as text", end), { path });
  const plain = end.trim().toLowerCase();
  const meant = ids.find((id) => id.trim().toLowerCase() === plain);
  const cure = meant === undefined ? "Add that node, or correct the id." : `Did you mean ${quote(meant)}?`;
  return new GridbalanceError(code, `${path} is ${quote(end)}, but no node has that id. ${cure}`, {
    path,
    nodes: [end],
  });
}
