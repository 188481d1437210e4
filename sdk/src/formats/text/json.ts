import { tryJson } from "../../core/wording.ts";
import { quote, type TextFile, unreadable } from "../messages.ts";

/** Parses JSON. The engines' own errors differ, and seldom give a line. */
export function parseJson(file: TextFile): unknown {
  const text = withoutOuterString(file.text);
  const value = tryJson(text);
  if (value !== undefined) return value;
  const { at, cause } = findFault(text);
  throw unreadable(file, cause, lineAt(text, at));
}

/** Also takes the bare NaN and Infinity that Python writes, as null. `strict` says that there were none. */
export function parsePythonJson(file: TextFile): { value: unknown; strict: boolean } {
  const text = withoutOuterString(file.text);
  const value = tryJson(text);
  if (value !== undefined) return { value, strict: true };
  return { value: parseJson({ name: file.name, text: withoutBareWords(text) }), strict: false };
}

/** A program that dumps JSON text as JSON wraps it in one long string. */
function withoutOuterString(text: string): string {
  return /^\s*"\{/.test(text) && isString(text.trim()) ? JSON.parse(text) : text;
}

function withoutBareWords(text: string): string {
  const pieces: string[] = [];
  const next = /"|NaN|-?Infinity/g;
  let copied = 0;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    if (match[0] === '"') {
      next.lastIndex = stringEnd(text, match.index) + 1;
    } else {
      pieces.push(text.slice(copied, match.index), "null");
      copied = next.lastIndex;
    }
  }
  return pieces.join("") + text.slice(copied);
}

/** The position of the quote that closes the string, or of the line's end. */
export function stringEnd(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"' && text[at] !== "\n") at += text[at] === "\\" ? 2 : 1;
  return Math.min(at, text.length);
}

/** The position after the next match of a pattern, or the text's end. */
export function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : text.length;
}

export function lineAt(text: string, at: number): number {
  return text.slice(0, at).split("\n").length;
}

type Expected = "a value" | "a key in double quotes" | '":"' | "a comma or a closing bracket" | "the end of the file";

const SPACE = /[ \t\n]*/y;
const WORD = /[^\s,:[\]{}"]+/y;
const LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;

/** The token at a position: a string, a bare word, or one other character. */
function tokenAt(text: string, at: number): string {
  if (text[at] === '"') return text.slice(at, stringEnd(text, at) + 1);
  WORD.lastIndex = at;
  return WORD.exec(text)?.[0] ?? text[at];
}

function isString(token: string): boolean {
  return token[0] === '"' && typeof tryJson(token) === "string";
}

function findFault(text: string): { at: number; cause: string } {
  const end = text.trimEnd().length;
  const cutShort = { at: end, cause: "The JSON ends too early: the file is cut short." };
  const closers: string[] = [];
  const afterValue = (): Expected => (closers.length > 0 ? "a comma or a closing bracket" : "the end of the file");
  let expected = "a value" as Expected;
  let previous = "";
  for (let at = 0; ; at += previous.length) {
    at = skip(SPACE, text, at);
    if (at >= text.length) return cutShort;
    const token = tokenAt(text, at);
    const inList = expected === "a comma or a closing bracket";
    if (token === closers.at(-1) && (inList || previous === "[" || previous === "{")) {
      closers.pop();
      expected = afterValue();
    } else if (expected === "a value" && (token === "[" || token === "{")) {
      closers.push(token === "[" ? "]" : "}");
      expected = token === "[" ? "a value" : "a key in double quotes";
    } else if (expected === "a value" && (LITERAL.test(token) || isString(token))) expected = afterValue();
    else if (expected === "a key in double quotes" && isString(token)) expected = '":"';
    else if (expected === '":"' && token === ":") expected = "a value";
    else if (inList && token === ",") expected = closers.at(-1) === "]" ? "a value" : "a key in double quotes";
    else if (closers.length > 0 && at + token.length >= end && !"]}".includes(token)) return cutShort;
    else return { at, cause: `This is not valid JSON: ${describeFault(token, previous, expected)}.` };
    previous = token;
  }
}

function describeFault(token: string, previous: string, expected: Expected): string {
  if (previous === "," && "]}".includes(token)) return `remove the comma before "${token}"`;
  if (token[0] === "/" || token[0] === "#") return "it cannot hold comments";
  if (token[0] === '"' && !isString(token)) return "a string is not closed, or holds a tab or a lone backslash";
  return `expected ${expected}, but found ${quote(token[0] === '"' ? token.slice(1, -1) : token)}`;
}
