/** An unquoted comma, as in 2,400, splits a cell and moves the rest of its row under the wrong labels. */
import { RefixError } from "../../contract/errors";
import type { Table } from "../../files/tables";
import type { PricedBook } from "../../sheet/book";
import { findMeasure } from "../../sheet/names";
import { findField, locateBook } from "../../sheet/read";

/** Why a row of a CSV file cannot be trusted, if it runs past the end of its header's line. */
function overrun({ cells, source, lineWidths }: Table, header: number, row: number): string | undefined {
  const width = lineWidths?.[header];
  if (width === undefined || cells[row].slice(width).every((cell) => String(cell).trim() === "")) return undefined;
  const fix = "Put quotation marks round any cell that holds the delimiter, or add the missing heading.";
  return `Row ${row + 1} of ${source} has ${lineWidths?.[row]} cells, but its header has ${width}. ${fix}`;
}

/** The row's own ID may be what was split, so no one bond can be blamed. */
export function checkScheduleRows(table: Table): void {
  const header = table.cells.findIndex((row) => row.some((cell) => findField(cell)?.label === "ID"));
  for (let row = header + 1; row < table.cells.length; row++) {
    const message = overrun(table, header, row);
    if (message !== undefined) throw new RefixError(message);
  }
}

/** Turns each such bond into a failure, and leaves the others priced. */
export function failOverlongBonds(book: PricedBook, bonds: Table): PricedBook {
  const layout = bonds.lineWidths && locateBook(bonds.cells);
  if (!layout || layout.across) return book;
  const [headings, ...body] = book.table;
  if (layout.bonds.length !== body.length) throw new Error("the results do not line up with the book's rows");
  const failures = new Map(book.failures.map((failure) => [failure.row, failure]));
  const rows = body.map((cells, index) => {
    const message = overrun(bonds, layout.header, layout.bonds[index]);
    if (message === undefined) return cells;
    failures.set(index + 1, {
      id: String(cells[headings.indexOf("ID")] ?? `Bond ${index + 1}`),
      row: index + 1,
      message,
    });
    return headings.map((heading, column) => {
      if (heading === "Notes") return message;
      return findMeasure(String(heading)) ? new RefixError(message) : cells[column];
    });
  });
  return { ...book, table: [headings, ...rows], failures: [...failures.values()].sort((a, b) => a.row - b.row) };
}
