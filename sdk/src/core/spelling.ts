import { invalid } from "./error.ts";
import { quote } from "./wording.ts";

/** Words that users mean, which happen to be a slip away from a key. */
const REAL_WORDS = new Set(["capacitor", "labels", "oper", "opex", "oven", "pen"]);

/** The known word that `word` seems to be a misspelling of. */
export function lookalike(word: string, known: readonly string[]): string | undefined {
  if (word.length > 40 || REAL_WORDS.has(word.toLowerCase())) return undefined;
  const plain = simplify(word);
  return known.find((candidate) => {
    const target = simplify(candidate);
    const slips = target.length < 4 ? 0 : target.length >= 8 && plain[0] === target[0] ? 2 : 1;
    return isWithin(plain, target, slips);
  });
}

function simplify(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, "");
}

/** Whether so many letters added, dropped, changed or swapped turn a into b. */
function isWithin(a: string, b: string, slips: number): boolean {
  if (a === b) return true;
  if (slips === 0 || Math.abs(a.length - b.length) > slips) return false;
  let i = 0;
  while (a[i] === b[i]) i++;
  const rest = (skipA: number, skipB: number): boolean => isWithin(a.slice(i + skipA), b.slice(i + skipB), slips - 1);
  return rest(1, 0) || rest(0, 1) || rest(1, 1) || (a[i] === b[i + 1] && a[i + 1] === b[i] && rest(2, 2));
}

export function misspelling(
  place: string,
  { key, meant }: Record<"key" | "meant", string>,
  subject = place,
  nodes?: string[],
): Error {
  const message = `${subject} has the key ${quote(key)}. Did you mean ${quote(meant)}? If the key is your own, give it a name less alike.`;
  return invalid(place ? `${place}.${key}` : key, message, nodes);
}

/** Keys whose silent loss would change the answer. */
const VALUE_KEYS = new Set(["capacity", "demand", "open", "outOfService"]);
const REMEMBERED_KEYS = 1000;

/** Tells the user's own keys from misspelt known ones, in one kind of object. */
export class KeyChecker {
  readonly #known: readonly string[];
  /** The known key that each key seen so far looks like, or "". */
  readonly #seen = new Map<string, string>();
  /** By position, a key that needs no second look. Most objects repeat the keys of the one before. */
  readonly #harmless: string[] = [];

  constructor(known: readonly string[]) {
    this.#known = known;
  }

  findMisspelt(object: Record<string, unknown>): { key: string; meant: string } | undefined {
    let position = 0;
    for (const key in object) {
      if (key !== this.#harmless[position]) {
        const meant = this.#meaningOf(key);
        if (meant === "") this.#harmless[Math.min(position, this.#harmless.length)] = key;
        else if (!isCompanion(object, key, meant)) return { key, meant };
      }
      position++;
    }
    return undefined;
  }

  #meaningOf(key: string): string {
    let meant = this.#seen.get(key);
    if (meant === undefined) {
      meant = this.#known.includes(key) ? "" : (lookalike(key, this.#known) ?? "");
      if (this.#seen.size < REMEMBERED_KEYS) this.#seen.set(key, meant);
    }
    return meant;
  }
}

/** `demand2` beside `demand`, or `ID` beside `id`, is the user's own. */
function isCompanion(object: Record<string, unknown>, key: string, meant: string): boolean {
  return object[meant] !== undefined && (key.startsWith(meant) || key.endsWith(meant) || !VALUE_KEYS.has(meant));
}
