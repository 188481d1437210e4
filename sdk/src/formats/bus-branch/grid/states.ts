import { quote, type Warnings } from "../../messages.ts";
import type { Row } from "../../tables/rows.ts";
import { edgeTypeOf, isOpenState, isOpenWord, isOutOfService, plainWord, yesOrNo } from "../../tables/words.ts";
import type { GridTable } from "../scan/table.ts";
import type { Role } from "../scan/titles.ts";

/** What a column "switch" holds: "NO" and "NC", "tie" and the like, yes and no, or names. */
type SwitchCells = "states" | "types" | "flags" | "names";

/** What the rows of a table say about their switches. */
export class States {
  /** The columns that hold the present state. */
  readonly columns: Role[];
  readonly switchCells: SwitchCells | undefined;
  readonly #table: GridTable;
  /** In these columns, "NO" stands for "normally open". */
  readonly #withNc: Set<Role>;
  /** Whether the state comes from the marks of ties, as no other column has anything open. */
  readonly #byTies: boolean;

  constructor(table: GridTable) {
    this.#table = table;
    const hasNc = (role: Role): boolean => table.words(role).some((cell) => plainWord(cell) === "nc");
    this.#withNc = new Set((["open", "tie", "switch"] as const).filter(hasNc));
    this.switchCells = table.has("switch") ? this.#sort(table.words("switch")) : undefined;
    this.columns = (["status", "closed", "open"] as Role[]).filter((role) => table.has(role));
    if (this.switchCells === "states") this.columns.push("switch");
    // As in pandapower, ties are out of service where nothing else marks them.
    const isOnlyMark = this.columns.length === 0 && !table.rows.some((row) => this.isTie(row));
    if (isOnlyMark && table.has("inService")) this.columns.push("inService");
    this.#byTies = !table.rows.some((row) => this.#isStated(row, true));
  }

  #sort(cells: string[]): SwitchCells {
    const isNormallyOpen = this.#withNc.has("switch") || String(cells) === "NO";
    if (!isNormallyOpen && cells.every((cell) => yesOrNo(cell) !== undefined)) return "flags";
    if (cells.every((cell) => isOpenWord(cell) !== undefined)) return "states";
    return cells.every((cell) => !/\d/.test(cell) && edgeTypeOf(cell)) ? "types" : "names";
  }

  isOpen(row: Row): boolean {
    if (!this.#byTies) return this.#isStated(row, true);
    // A table of nothing but ties is believed where it calls one closed.
    return this.isTie(row) && !(this.#table.kind === "ties" && this.#isStated(row, false));
  }

  #isStated(row: Row, open: boolean): boolean {
    return this.columns.some((role) => this.saysOpen(row, role) === open);
  }

  /** Undefined for a blank cell. */
  saysOpen(row: Row, role: Role): boolean | undefined {
    const table = this.#table;
    if (table.isBlank(row, role)) return undefined;
    const cell = table.text(row, role);
    const answer = this.#withNc.has(role) ? undefined : yesOrNo(cell);
    if (answer !== undefined && (role === "open" || role === "tie")) return answer;
    if (answer !== undefined && (role === "closed" || role === "inService")) return !answer;
    const isOpen = isOpenState(cell);
    const type = isOpen === undefined ? edgeTypeOf(cell) : undefined;
    if (isOpen === undefined && !type) throw table.cellError(row, role, 'must be "open" or "closed", or 0 or 1');
    return isOpen ?? type === "tie";
  }

  isTie(row: Row): boolean {
    return this.#table.kind === "ties" || this.saysOpen(row, "tie") === true || this.typeOf(row) === "tie";
  }

  typeOf(row: Row): ReturnType<typeof edgeTypeOf> {
    const typeIn = (role: Role): ReturnType<typeof edgeTypeOf> =>
      this.#table.has(role) ? edgeTypeOf(this.#table.text(row, role)) : undefined;
    return (this.switchCells === "types" ? typeIn("switch") : undefined) ?? typeIn("type");
  }

  /** Whether it is open by a 0 or "false" alone, which may as well mean that it is broken. */
  isOff(row: Row): boolean {
    const byFlag = (role: Role): boolean => /^(0|false)/i.test(this.#table.text(row, role));
    return !this.isTie(row) && (byFlag("status") || this.saysOpen(row, "inService") === true);
  }

  isOutOfService(row: Row): boolean {
    const table = this.#table;
    if (isOutOfService(table.text(row, "status")) || table.flag(row, "outOfService")) return true;
    // A tie is often listed as out of service, only because it is open.
    return !this.isOpen(row) && !this.isTie(row) && this.saysOpen(row, "inService") === true;
  }

  /** What a column of flags says, if there is one. */
  isSwitchable(row: Row): boolean | undefined {
    const role = this.switchCells === "flags" && !this.#table.has("switchable") ? "switch" : "switchable";
    if (!this.#table.has(role)) return undefined;
    return this.#table.flag(row, role) ?? (this.isOpen(row) || this.isTie(row));
  }

  /** Whether the row has a switch by its type, or by a name or state in the column "switch". */
  namesSwitch(row: Row): boolean {
    const isListed = this.switchCells === "names" || this.switchCells === "states";
    return this.typeOf(row) === "switch" || (isListed && !this.#table.isBlank(row, "switch"));
  }

  warnOfDoubts(warnings: Warnings): void {
    const table = this.#table;
    const title = table.title(this.columns[0]);
    if (table.rows.some((row) => this.isOpen(row) && this.#isStated(row, false))) {
      table.warn(warnings, `Rows that are marked as ties or as open are read as open, though ${title} says otherwise.`);
    }
    if (table.rows.some((row) => !this.isOpen(row) && this.isTie(row))) {
      table.warn(warnings, `Some ties are read as closed, as the column ${title} says.`);
    }
    for (const cell of table.words("type").filter((word) => !edgeTypeOf(word))) {
      warnings.addItem('Types other than "line", "switch", "tie" and "transformer" are read as lines', quote(cell));
    }
  }
}
