import { RefixError } from "../../contract/errors";
import type { MakeWholeTable } from "../../contract/terms";
import type { Cell, Matrix } from "../cells";

import { ownRows } from "./byId";
import { MAKE_WHOLE_TABLE } from "./catalogue/tables";
import { Conventions } from "./conventions";
import { entryAt, OWN } from "./entry";
import { gridOf } from "./grid";
import { readMakeWhole } from "./makeWhole";
import { layOut } from "./table";
import { splitPasted } from "./text/pasted";
import { type Value, valueOf } from "./values";
import { LABELS, unknownLabel } from "./vocabulary";

/** One cell as it would be read under `label` in `more`. Throws a RefixError if it would be refused. */
export function readValue(label: string, cell: Cell): Value {
  const heading = LABELS.find(label);
  if (!heading) throw unknownLabel(label, "");
  return valueOf(entryAt(heading, gridOf([[cell]]), 0, 0, OWN), new Conventions([]));
}

/** A make-whole table on its own: cells, or text copied from a prospectus or a spreadsheet. */
export function readMakeWholeTable(table: Matrix | string): MakeWholeTable {
  const cells = typeof table === "string" ? splitPasted(table) : table;
  const laidOut = ownRows(layOut(gridOf(cells), MAKE_WHOLE_TABLE, false), () => null);
  if (laidOut.rows.length > 0) return readMakeWhole(laidOut, new Conventions([cells]));
  throw new RefixError("Make-whole table has no numbers. Give stock prices across, dates down and shares inside.");
}
