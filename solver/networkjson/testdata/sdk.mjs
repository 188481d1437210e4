// Prints what the built SDK makes of each input. They come on standard input, as a JSON list in base64.
import { readFileSync } from "node:fs";

const dist = new URL("../../../dist/", import.meta.url);
const { readNetwork } = await import(new URL("formats.js", dist));
const { solve } = await import(new URL("node.js", dist));

const answers = [];
for (const input of JSON.parse(readFileSync(0, "utf8"))) {
  try {
    const { network, warnings } = readNetwork(Buffer.from(input, "base64"));
    const kept = await solve(network, { epsilon: 0 }).catch((error) => {
      if (!/loop/.test(error.message)) throw error;
    });
    const chosen = await solve(network, { epsilon: 0, ties: "choose", sharing: "none", workLimit: 300_000 });
    const ids = network.nodes.map((node) => node.id);
    const solutions = [kept, chosen].map((solution) => ({
      status: solution?.status ?? "",
      flows: solution?.orientation?.map((arc) => arc.flow),
      value: solution?.value,
    }));
    answers.push({ ids, solutions, code: warnings.length > 0 ? "not-unicode" : "" });
  } catch ({ code, path, message }) {
    answers.push({ code, path, message });
  }
}
process.stdout.write(JSON.stringify(answers));
