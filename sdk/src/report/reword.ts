import type { Advice } from "../core/error.ts";
import { theOption } from "../core/wording.ts";

/** A front end's own words. Whatever gives `undefined` stays as the SDK has it. */
export interface Terms {
  /** The control that sets an option. `words` are those that it replaces. */
  option?(name: string, words: string): string | undefined;
  /** Stands for the message's `advice` on an option. `""` leaves that out. */
  advice?(option: string, choice: string | undefined): string | undefined;
  /** The name to show for an id. It is put in quotes. */
  id?(id: string): string | undefined;
}

/** Messages mark an id by JSON's quotes, and an option by backticks or, in the readers, as `baseMva (--base-mva)`. */
const MARKS = /("(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*")|`(\w+)`|\b(?:the option )?(\w+) \(--[\w-]+\)/gu;

/** The message of a note, a dark part, a violation, a conflict or an error, or a warning, in a front end's own terms. */
export function reword(told: string | (Advice & { message: string; path?: string }), terms: Terms): string {
  if (typeof told === "string") return withTerms(told, terms);
  const { message, option, choice, advice, path } = told;
  if (option === undefined) return withTerms(message, terms);
  const own = advice && terms.advice?.(option, choice);
  if (advice && own !== undefined && message.includes(advice)) {
    const start = message.lastIndexOf(advice);
    const [before, after] = [message.slice(0, start), message.slice(start + advice.length)];
    return joined(withTerms(before, terms), own, withTerms(after, terms));
  }
  // An error about an option starts with it, or with the place in its list.
  const text = withTerms(message, terms);
  const subjects = path?.endsWith("]") ? [path, theOption(path)] : [theOption(option)];
  const subject = subjects.find((each) => text.startsWith(`${each} `));
  if (subject === undefined) return text;
  const control = terms.option?.(option, subject);
  return control === undefined ? text : control + text.slice(subject.length).replace(/^ \(--[\w-]+\)/, "");
}

function withTerms(text: string, terms: Terms): string {
  return text.replace(MARKS, (words, quoted?: string, inBackticks?: string, withFlag?: string) => {
    if (!quoted) return terms.option?.((inBackticks ?? withFlag) as string, words) ?? words;
    const id = JSON.parse(quoted);
    const name = terms.id?.(id) ?? id;
    return name === id ? words : `"${name}"`;
  });
}

/** Advice is a sentence's last alternative, or all of it up to the full stop. */
function joined(before: string, advice: string, after: string): string {
  if (advice) return before + advice + after;
  return before.endsWith(", or ") ? before.slice(0, -", or ".length) + after : before.trimEnd() + after.slice(1);
}
