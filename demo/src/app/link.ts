import { fromBase64, toBase64 } from "../shared/model/base64.ts";
import type { Project } from "./project.ts";
import { deserialize, serialize } from "./stored.ts";

export const LINK_PREFIX = "#project=";
/** Mail and chat programs may cut longer links. */
export const SAFE_LINK_LENGTH = 8000;
const MAX_LINK_LENGTH = 32_000;
const MAX_UNPACKED_BYTES = 2_000_000;

/** The fragment of a link to the project, or nothing if it would be too long. A grid's file stays behind. */
export async function toFragment(project: Project): Promise<string | undefined> {
  const json = new Blob([serialize(project, { withFiles: false })]);
  if (json.size > MAX_UNPACKED_BYTES) return undefined;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  if ((packed.byteLength * 4) / 3 > MAX_LINK_LENGTH) return undefined;
  const base64 = toBase64(new Uint8Array(packed));
  return LINK_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function fromFragment(fragment: string): Promise<Project> {
  const text = await unpack(fragment.slice(LINK_PREFIX.length)).catch(() => {
    throw new Error("it is damaged or cut short");
  });
  if (text === undefined) throw new Error("it holds too much data");
  return deserialize(text);
}

async function unpack(base64url: string): Promise<string | undefined> {
  const bytes = fromBase64(base64url.replaceAll("-", "+").replaceAll("_", "/"));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > MAX_UNPACKED_BYTES) {
      await reader.cancel();
      return undefined;
    }
    chunks.push(read.value);
  }
  return new Blob(chunks).text();
}
