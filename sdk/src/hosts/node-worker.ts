import { parentPort } from "node:worker_threads";
import { serve } from "../batch/serve.ts";
import { nodeThread } from "./threads.ts";

parentPort?.on(
  "message",
  serve(nodeThread, (message) => parentPort?.postMessage(message)),
);
