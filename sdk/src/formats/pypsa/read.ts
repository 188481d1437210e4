import type { Branch, Switch } from "../../core/grid/types.ts";
import { branchName } from "../bus-branch/grid/links.ts";
import { Draft, element, type GridReading, idMaker, positive, STAY_OUT } from "../grid/draft.ts";
import { quote, shortNames, type TextFile, type Warnings } from "../messages.ts";
import type { Row } from "../tables/rows.ts";
import type { TextOptions } from "../types.ts";
import { lineFigures, transformerFigures } from "./branches.ts";
import { Buses } from "./buses.ts";
import { addInjections } from "./injections.ts";
import { type Components, readComponents, tableName } from "./tables.ts";
import { editPypsa } from "./write.ts";

/** These count in anyone's tables, so a person may have added one. */
const STATE_COLUMNS = ["status", "state", "closed", "open", "tie", "switch", "switchable", "in_service"];

/** Reads a whole export of PyPSA, with the ids that its tables would get as anyone's. */
export function readPypsa(files: TextFile[], options: TextOptions, warnings: Warnings): GridReading {
  const components = readComponents(files, options);
  const draft = new Draft(warnings);
  const buses = new Buses(components.buses, draft);
  const rows = addBranches(components, buses, draft);
  addInjections(components, buses, draft);
  warnOfTheRest(files, components, warnings);
  return {
    ...draft.finish(),
    edit: (changes) => editPypsa([components.lines, components.transformers], rows, changes),
  };
}

/** Returns the row of each branch, by its id. */
function addBranches({ lines, transformers }: Components, buses: Buses, draft: Draft): Map<string, Row> {
  const rows = new Map<string, Row>();
  const unique = idMaker();
  for (const table of [lines, transformers]) {
    const isLine = table === lines;
    for (const row of table.rows) {
      const [from, to] = ["bus0", "bus1"].map((column) => buses.at(table, row, column));
      const id = unique(branchName(from, to));
      const isOff = !table.isActive(row) || undefined;
      const staysOut = !isLine && isOff;
      if (staysOut) draft.warnings.addItem(STAY_OUT, id);
      const branch = element<Branch>(
        {
          id,
          label: table.text(row, "name"),
          type: isLine ? undefined : "transformer",
          from: from.id,
          to: to.id,
          maxMva: positive(table.amount(row, "s_nom")),
        },
        draft.electrical(() => (isLine ? lineFigures : transformerFigures)(table, row, from, to)),
        staysOut ? { outOfService: true } : { switches: [element<Switch>({ id, open: isOff })] },
      );
      draft.grid.branches.push(branch);
      rows.set(id, row);
    }
  }
  draft.gridWarnings.add(
    "PyPSA has no switches, so every branch counts as one. Lines that are not active are the ties.",
  );
  return rows;
}

function warnOfTheRest(files: TextFile[], { lines, links }: Components, warnings: Warnings): void {
  for (const column of STATE_COLUMNS.filter((each) => lines.has(each))) {
    const cure = 'To use it, leave out the table "network".';
    lines.warn(warnings, `The column ${lines.title(column)} is not PyPSA's, and is left out. ${cure}`);
  }
  for (const row of links.rows.filter((each) => links.isActive(each))) {
    warnings.addItem("Links are left out", quote(links.text(row, "name")));
  }
  for (const file of files.filter((each) => /-(p|q|v_mag_pu)_set$/.test(tableName(each)))) {
    warnings.addItem("Set points that vary with time are left out, and the static ones are used", shortNames(file)[0]);
  }
}
