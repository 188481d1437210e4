import { parentPort } from "node:worker_threads";
import { serve } from "../core/worker-protocol.ts";
import { nodeThread } from "./threads.ts";

parentPort?.on(
  "message",
  serve(nodeThread, (message) => parentPort?.postMessage(message)),
);
