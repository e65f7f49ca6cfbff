import { RefixError } from "../../contract/errors";
import type { MakeWholeTable, When } from "../../contract/terms";
import { MAKE_WHOLE_TABLE } from "./catalogue/tables";
import { type Column, holdsValue, isCalendarDate } from "./columns";
import type { Conventions } from "./conventions";
import { type Entry, entryAt, fault, OWN } from "./entry";
import type { Grid } from "./grid";
import { findHeader } from "./header";
import { isEmpty, type Plain, show } from "./plain";
import type { Table } from "./table";
import { parseDate } from "./text/date";
import { valueOf } from "./values";
import { columnNames, headingOf, LABELS } from "./vocabulary";

const [DATE, STOCK_PRICE, SHARES] = MAKE_WHOLE_TABLE.columns.map(headingOf);
const NAMES = columnNames(MAKE_WHOLE_TABLE);

/** A make-whole table as a prospectus prints it. Undefined if it has a row for each date and price instead. */
export function layOutPrinted(grid: Grid): Table | undefined {
  const header = findHeader(grid, NAMES);
  if (header && header.known >= 3 && header.data === 0) return undefined;
  const rows = grid.filledRows();
  if (grid.width === 3 && rows.length > 3 && [0, 1].every((column) => repeats(grid, rows, column))) return undefined;
  const keys: Column[] = [];
  for (const row of rows) {
    const index = grid.firstFilled(row);
    const heading = LABELS.find(grid.at(row, index));
    if (heading?.field.kind !== "text" || heading.field.label === "Notes" || grid.filledCount(row) < 2) continue;
    keys.push({ heading, index });
    break;
  }
  const start = keys.length > 0 ? keys[0].index + 1 : 0;
  const hasValues = (row: number): boolean => valueColumns(grid, row, start).length > 0;
  return { schedule: MAKE_WHOLE_TABLE, grid, columns: [], keys, rows: rows.filter(hasValues) };
}

function repeats(grid: Grid, rows: readonly number[], column: number): boolean {
  return new Set(rows.map((row) => grid.at(row, column))).size <= rows.length / 2;
}

function valueColumns(grid: Grid, row: number, start: number): number[] {
  const columns: number[] = [];
  for (let column = start; column < grid.width; column++) if (holdsValue(grid.at(row, column))) columns.push(column);
  return columns;
}

/** Whether a row of a printed table with IDs is one that lists the stock prices, or the dates if it is transposed. */
export function isAxisRow({ grid, keys }: Table, row: number): boolean {
  return !holdsValue(grid.at(row, keys[0].index + 1));
}

/** The cells of a printed table, in the order typed. */
export function readPrinted(table: Table, conventions: Conventions): MakeWholeTable {
  const { grid, keys } = table;
  const start = keys.length > 0 ? keys[0].index + 1 : 0;
  const last = table.rows[table.rows.length - 1];
  const side = table.rows.reduce((least, row) => Math.min(least, valueColumns(grid, row, start)[0]), grid.width);
  const body = table.rows.findIndex((row) => holdsValue(grid.at(row, side)));
  const top = table.rows[body - 1] as number | undefined;
  if (top === undefined) {
    throw new RefixError(
      `Make-whole table${grid.where(last)} has no row of stock prices above its dates. ` +
        "Put the prices across the top, after a corner cell such as Date, and a date at the start of each row.",
    );
  }
  const above = table.rows.slice(0, body - 1).find((row) => valueColumns(grid, row, side + 1).length > 1);
  if (above !== undefined) throw fault(entryAt(DATE, grid, top, side, OWN), ", in the Make-whole table. Type a date.");
  const rows = table.rows.slice(body);
  const columns = valueColumns(grid, top, side + 1);
  for (const row of rows) checkUnderAxis(grid, row, side, columns);
  const turned = grid.turned();
  const down = rows.map((row) => entryAt(DATE, grid, row, side, OWN));
  const across = columns.map((column) => entryAt(DATE, turned, column, top, OWN));
  const datesDown = !runsInDates(across, down, grid.at(top, side));
  const [dates, prices] = datesDown ? [down, across] : [across, down];
  const read = (entry: Entry): unknown => {
    const value = isEmpty(entry.value) ? undefined : valueOf(entry, conventions);
    if (value === undefined) throw fault(entry, ", in the Make-whole table. Fill it in, or clear its shares.");
    return value;
  };
  const sharesAt = (row: number, column: number): number =>
    (valueOf(entryAt(SHARES, grid, row, column, OWN), conventions) as number | undefined) ?? 0;
  return {
    dates: dates.map((entry) => read(entry) as When),
    stockPrices: prices.map((entry) => read({ ...entry, heading: STOCK_PRICE }) as number),
    shares: datesDown
      ? rows.map((row) => columns.map((column) => sharesAt(row, column)))
      : columns.map((column) => rows.map((row) => sharesAt(row, column))),
  };
}

function checkUnderAxis(grid: Grid, row: number, side: number, columns: readonly number[]): void {
  const headed = new Set(columns);
  const stray = valueColumns(grid, row, side + 1).find((column) => !headed.has(column));
  if (stray === undefined) return;
  const found = `${show(grid.at(row, stray))}${grid.where(row)}`;
  throw new RefixError(`Make-whole table: ${found} has no stock price or date above it. Head its column with one.`);
}

/** How surely an axis holds dates. Stock prices in won or yen can be as large as serials. */
function dateScore(axis: readonly Entry[]): number {
  const values = axis.map(({ value }) => value);
  if (values.some((value) => typeof value === "string" && parseDate(value))) return 3;
  if (!values.every(isCalendarDate)) return 0;
  const serials = values.map(Number).sort((first, second) => first - second);
  const isYearly = serials.every((serial, index) => index === 0 || serial - serials[index - 1] < 400);
  return isYearly ? 2 : 1;
}

function runsInDates(across: readonly Entry[], down: readonly Entry[], corner: Plain): boolean {
  const lead = dateScore(across) - dateScore(down);
  return lead === 0 ? NAMES.find(corner)?.field === STOCK_PRICE.field : lead > 0;
}
