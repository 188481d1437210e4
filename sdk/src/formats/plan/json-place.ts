import type { Edit } from "../grid/draft.ts";
import type { TextFile } from "../messages.ts";
import { lineAt, skip, stringEnd } from "../text/json.ts";

const SPACE = /[\s,:]*/y;
const WORD = /[^\s,:\]}]*/y;
const NESTING = /["[\]{}]/g;

/** A text that holds JSON, with the way from its positions to those of the file. */
interface Layer {
  file: TextFile;
  text: string;
  inFile: (at: number) => number;
}

/** A value in the text of a valid JSON file, so that it can be changed and the rest be left as it is. */
export class JsonPlace {
  readonly #layer: Layer;
  readonly #start: number;
  readonly #end: number;
  #members: Map<string | number, JsonPlace> | undefined;
  #inner: JsonPlace | undefined;

  private constructor(layer: Layer, start: number, end: number) {
    this.#layer = layer;
    this.#start = start;
    this.#end = end;
  }

  static of(file: TextFile): JsonPlace {
    return JsonPlace.#whole({ file, text: file.text, inFile: (at) => at }).unquoted();
  }

  static #whole(layer: Layer): JsonPlace {
    return new JsonPlace(layer, skip(SPACE, layer.text, 0), layer.text.trimEnd().length);
  }

  get text(): string {
    return this.#layer.text.slice(this.#start, this.#end);
  }

  get line(): number {
    const { file, inFile } = this.#layer;
    return lineAt(file.text, inFile(this.#start));
  }

  /** The values of an object by key, or of a list by position. As in `JSON.parse`, the last of two like keys holds. */
  members(): Map<string | number, JsonPlace> {
    if (this.#members) return this.#members;
    this.#members = new Map();
    const { text } = this.#layer;
    const opener = text[this.#start];
    if (opener !== "{" && opener !== "[") return this.#members;
    for (let at = skip(SPACE, text, this.#start + 1); at < this.#end - 1; ) {
      let key: string | number = this.#members.size;
      if (opener === "{") {
        const keyEnd = valueEnd(text, at);
        key = JSON.parse(text.slice(at, keyEnd));
        at = skip(SPACE, text, keyEnd);
      }
      const end = valueEnd(text, at);
      this.#members.set(key, new JsonPlace(this.#layer, at, end));
      at = skip(SPACE, text, end);
    }
    return this.#members;
  }

  get(key: string | number): JsonPlace | undefined {
    return this.members().get(key);
  }

  /** For a string, the JSON that it holds. */
  unquoted(): JsonPlace {
    if (this.#layer.text[this.#start] !== '"') return this;
    if (this.#inner) return this.#inner;
    const outer = this.#layer;
    const text: string = JSON.parse(this.text);
    const positions = positionsInString(outer.text, this.#start, text.length);
    this.#inner = JsonPlace.#whole({ file: outer.file, text, inFile: (at) => outer.inFile(positions[at]) });
    return this.#inner;
  }

  /** Replaces the value, or the part of its text from `start` to `end`. */
  replace(text: string, start = 0, end = this.#end - this.#start): Edit {
    const { file, inFile } = this.#layer;
    return { file, start: inFile(this.#start + start), end: inFile(this.#start + end), text };
  }

  /** Adds a key to an object after its last one, and lays it out as the first is. */
  append(key: string, value: string): Edit {
    const { file, text, inFile } = this.#layer;
    const end = this.#start + text.slice(this.#start, this.#end - 1).trimEnd().length;
    const [, indent = "", gap = ""] = /^\{(\s*)"(?:[^"\\]|\\.)*"\s*:( ?)/.exec(this.text) ?? [];
    const member = `,${indent || gap}"${key}":${gap}${value}`;
    const isNested = text !== file.text;
    return {
      file,
      start: inFile(end),
      end: inFile(end),
      text: isNested ? JSON.stringify(member).slice(1, -1) : member,
    };
  }
}

function valueEnd(text: string, start: number): number {
  if (text[start] === '"') return stringEnd(text, start) + 1;
  if (text[start] !== "{" && text[start] !== "[") return skip(WORD, text, start);
  let [at, depth] = [start, 0];
  do {
    at = skip(NESTING, text, at);
    const mark = text[at - 1];
    if (mark === '"') at = stringEnd(text, at - 1) + 1;
    else depth += mark === "{" || mark === "[" ? 1 : -1;
  } while (depth > 0 && at < text.length);
  return at;
}

/** Where each character of a string's value is written, given the position of the opening quote. */
function positionsInString(text: string, quote: number, length: number): Uint32Array {
  const positions = new Uint32Array(length + 1);
  let at = quote + 1;
  for (let i = 0; i <= length; i++) {
    positions[i] = at;
    if (text[at] !== "\\") at += 1;
    else at += text[at + 1] === "u" ? 6 : 2;
  }
  return positions;
}
