#!/usr/bin/env node
import { EXIT } from "./exit.ts";
import { run } from "./run.ts";

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // Warnings that nobody reads must not cost the result.
    if (stream === process.stderr) return;
    // The reader has left, as `head` does. That is no fault.
    if (error.code === "EPIPE") process.exit();
    process.stderr.write(`gridbalance: The output could not be written: ${error.message}\n`);
    process.exit(EXIT.output);
  });
}

await run(process.argv.slice(2));
