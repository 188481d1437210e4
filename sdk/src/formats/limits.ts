import { GridbalanceError } from "../core/error.ts";
import { MAX_NODES } from "../core/network/wire.generated.ts";

const MAX_FILE_BYTES = 256_000_000;

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  const message = `${name || "The input"} is larger than the limit of 256 MB a file. Split the network into parts.`;
  throw new GridbalanceError("too-large", message);
}

export function checkNodeCount(count: number): void {
  if (count <= MAX_NODES) return;
  throw new GridbalanceError(
    "too-large",
    "The network has more than the limit of 1,000,000 nodes. Split it into parts.",
  );
}
