import type { Instantiate } from "../core/instance.ts";
import type { Thread } from "../core/local-runner.ts";

const instantiate: Instantiate = (module, imports) => WebAssembly.instantiate(module, imports);

export const nodeThread: Thread = {
  instantiate,
  pause: () => new Promise((resolve) => setImmediate(resolve)),
};

export const browserThread: Thread = {
  instantiate,
  // A timer would wait at least 4 ms, and a whole second in a hidden tab.
  pause: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (): void => {
        port1.close();
        resolve();
      };
      port2.postMessage(undefined);
    }),
};
