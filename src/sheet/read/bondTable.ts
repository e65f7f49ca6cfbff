import { RefixError } from "../../contract/errors";
import { formatCount } from "../../contract/format";
import { LIMITS } from "../../contract/limits";
import type { Column } from "./columns";
import { isData } from "./entry";
import type { Grid } from "./grid";
import { findHeader } from "./header";
import { isBlank, isEmpty, isError, shorten, show } from "./plain";

import { isTotal, withUnits } from "./underHeader";
import { LABELS } from "./vocabulary";

/** A table with labels as its header and a bond in each row. */
export interface BondTable {
  /** Turned if each bond is a column. */
  readonly grid: Grid;
  readonly header: number;
  readonly columns: readonly Column[];
  /** The columns under anything but a label. */
  readonly others: readonly number[];
  readonly rows: readonly number[];
  /** The rows of sums, which are no bonds. */
  readonly totals: readonly number[];
}

/** Undefined if it holds no label. */
export function findBondTable(range: Grid): BondTable | undefined {
  const found = findHeader(range, LABELS);
  if (!found) return undefined;
  const { grid, row: header } = found;
  const columns: Column[] = [];
  const others: number[] = [];
  for (let index = 0; index < grid.width; index++) {
    const heading = LABELS.find(grid.at(header, index));
    if (heading) columns.push({ heading, index });
    else others.push(index);
  }
  const rows: number[] = [];
  const totals: number[] = [];
  const united = withUnits(grid, header + 1, columns, LABELS);
  const maturity = columns.find(({ heading }) => heading.field.label === "Maturity");
  for (let row = header + (united ? 2 : 1); row < grid.height; row++) {
    if (!isBond(grid, row, columns)) continue;
    // Total is also the name of an issuer, whose bond has a maturity.
    if (maturity && isEmpty(grid.at(row, maturity.index)) && isTotal(grid.at(row, grid.firstFilled(row))))
      totals.push(row);
    else if (rows.push(row) > LIMITS.bonds) {
      const limit = formatCount(LIMITS.bonds);
      throw new RefixError(`The book is over the limit of ${limit} bonds. Split it.`);
    }
  }
  return { grid, header, columns: united ?? columns, others, rows, totals };
}

/** Not blank, not a section's heading, and not the header again. */
function isBond(grid: Grid, row: number, columns: readonly Column[]): boolean {
  let words = 0;
  for (const { heading, index } of columns) {
    const value = grid.at(row, index);
    if (isEmpty(value)) continue;
    if (typeof value !== "string" || isError(value)) return true;
    if (value === heading.text) continue;
    if (++words > 1) return true;
    // An ID alone is a bond whose terms are missing, if it has a digit and no space.
    if (heading.field.kind === "text" ? /^\S+$/.test(value) && /\d/.test(value) : isData(value)) return true;
  }
  return false;
}

/** Whether the table shows that its blanks arrive as blanks, and so that a 0 in it was typed. */
export function showsBlanks({ grid }: BondTable): boolean {
  const { cells } = grid.source;
  return cells.some((row) => row.some((cell) => cell === null || cell === ""));
}

/** Notes on the columns and rows that are passed over. */
export function passedOverNotes(bonds: BondTable): string[] {
  const columns = passedOverColumns(bonds);
  const notes = columns.length > 0 ? [`Columns passed over: ${columns.join(", ")}.`] : [];
  const { grid, totals } = bonds;
  if (totals.length > 0)
    notes.push(`The total${grid.where(totals[0])} is passed over${totals.length > 1 ? ", as are the others" : ""}.`);
  return notes;
}

/** The names of a desk's own columns. One that is nearly a label is refused. */
function passedOverColumns({ grid, header, others, rows }: BondTable): string[] {
  const names: string[] = [];
  for (const index of others) {
    const name = grid.at(header, index);
    const nearly = typeof name === "string" && !isBlank(name) ? LABELS.nearly(name) : undefined;
    if (nearly) {
      throw new RefixError(
        `The column ${show(name)}${grid.where()} is nearly the label ${nearly.label}. ` +
          `Head it ${nearly.label}, or give it a clearly different name to have it passed over.`,
      );
    }
    if (!isEmpty(name)) names.push(shorten(String(name)));
    else if (rows.some((row) => !isEmpty(grid.at(row, index)))) names.push(`column ${index + 1} (no heading)`);
  }
  return names;
}
