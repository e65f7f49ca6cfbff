import { RefixError } from "../../contract/errors";
import { CALLS, MAKE_WHOLE_TABLE, PUTS, type Schedule } from "./catalogue/tables";
import { type Column, type Columns, findColumns, holdsValue } from "./columns";
import { isData } from "./entry";
import type { Grid } from "./grid";
import { isEmpty, show } from "./plain";
import { layOutPrinted } from "./printed";

import { keyOf } from "./text/label";
import { columnNames } from "./vocabulary";

/** A table with its columns named and its titles, headings and blank rows left out. */
export interface Table {
  readonly schedule: Schedule;
  readonly grid: Grid;
  /** Empty for a make-whole table as a prospectus prints it. */
  readonly columns: readonly Column[];
  /** The columns that may say which bond a row is for: ID, ISIN and so on. */
  readonly keys: readonly Column[];
  readonly rows: readonly number[];
}

export function layOut(range: Grid, schedule: Schedule, inBook: boolean): Table {
  const printed = schedule === MAKE_WHOLE_TABLE ? layOutPrinted(range) : undefined;
  if (printed) return printed;
  const found = findColumns(range, schedule, inBook);
  const { grid, columns, keys, others, firstRow } = found;
  const rows: number[] = [];
  for (let row = firstRow; row < grid.height; row++) {
    if (isHeading(grid, row, columns, schedule)) continue;
    for (const other of others) checkRemark(found, row, other, schedule);
    if (columns.some(({ index }) => !isEmpty(grid.at(row, index)))) rows.push(row);
  }
  return { schedule, grid, columns, keys, rows };
}

/** A section's heading, a footnote or the header again. */
function isHeading(grid: Grid, row: number, columns: readonly Column[], schedule: Schedule): boolean {
  let words = 0;
  let repeats = 0;
  for (const { heading, index } of columns) {
    const value = grid.at(row, index);
    if (isEmpty(value)) continue;
    if (holdsValue(value)) return false;
    words++;
    if (columnNames(schedule).find(value)?.field === heading.field) repeats++;
  }
  return words === 1 || (words > 0 && repeats === words);
}

/** A column without a known name may hold only remarks. */
function checkRemark({ grid, headerRow }: Columns, row: number, column: number, schedule: Schedule): void {
  const value = grid.at(row, column);
  if (isEmpty(value)) return;
  const name = headerRow === undefined ? null : grid.at(headerRow, column);
  const names = columnNames(schedule);
  const found = `${show(value)}${grid.where(row)}`;
  const nearly = typeof name === "string" ? names.nearly(name) : undefined;
  if (typeof name === "string" && !isEmpty(name) && (nearly || isData(value))) {
    const nearest = (nearly ?? names.nearest(name)).label;
    const advice = nearly ? `Did you mean ${nearest}?` : `The nearest is ${nearest}. Correct it, or leave it out.`;
    throw new RefixError(`${show(name)}, over ${found}, is not a column of ${schedule.field.label}. ${advice}`);
  }
  if (isData(value)) {
    const known = schedule.columns.map(({ label }) => label).join(", ");
    throw new RefixError(`${found} is in a column without a name. Head the columns with any of: ${known}.`);
  }
  const otherRight = schedule === CALLS ? "put" : schedule === PUTS ? "call" : undefined;
  if (otherRight && typeof value === "string" && value.length < 8 && keyOf(value) === otherRight) {
    throw new RefixError(`${found} marks that row as a ${otherRight}. Give calls and puts as two tables.`);
  }
}
