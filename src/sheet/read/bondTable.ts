import { RefixError } from "../../contract/errors";
import { formatCount } from "../../contract/format";
import { LIMITS } from "../../contract/limits";
import type { Column } from "./columns";
import type { Grid } from "./grid";
import { findHeader } from "./header";
import { isBlank, isEmpty, isError, shorten, show } from "./plain";
import { isData } from "./entry";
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
  for (let row = header + 1; row < grid.height; row++) {
    if (isBond(grid, row, columns) && rows.push(row) > LIMITS.bonds) {
      const limit = formatCount(LIMITS.bonds);
      throw new RefixError(`There are more than ${limit} bonds${grid.where()}, which is the limit. Split the book.`);
    }
  }
  return { grid, header, columns, others, rows };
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

/** The names of a desk's own columns. One that is nearly a label is refused. */
export function passedOverColumns({ grid, header, others, rows }: BondTable): string[] {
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
