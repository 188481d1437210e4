import { serve } from "../batch/serve.ts";
import type { ToWorker } from "../core/worker-protocol.ts";
import { browserThread } from "./threads.ts";

const handle = serve(browserThread, (message) => self.postMessage(message));
self.addEventListener("message", (event: MessageEvent<ToWorker>) => handle(event.data));
