import type { Schedule } from "./catalogue/tables";
import { isData } from "./entry";
import type { Grid } from "./grid";
import { isEmpty } from "./plain";
import { columnNames, type Heading, LABELS, scheduleOf } from "./vocabulary";

/** The cells that a label inside a block governs. `right` and `bottom` are just past them. */
export interface Area {
  readonly grid: Grid;
  readonly right: number;
  readonly bottom: number;
}

/** The table, or the list of names, that has this label as its title or its corner. A mere heading has none. */
export function embeddedArea(heading: Heading, grid: Grid, row: number, column: number): Area | undefined {
  if (heading.field.kind === "names") return namesArea(grid, row, column);
  const schedule = scheduleOf(heading.field);
  let right = column + 1;
  while (right < grid.width && !startsBlock(grid, row, right, schedule)) right++;
  const strip = grid.part(row, column, grid.height - row, right - column);
  const height = tableHeight(strip, schedule);
  let hasData = false;
  let isBeside = true;
  for (let line = 0; line < height; line++) {
    if (line > 0 && !isEmpty(strip.at(line, 0))) isBeside = false;
    for (let cell = 0; !hasData && cell < strip.width; cell++) hasData = isData(strip.at(line, cell));
  }
  // One value beside the label is not a table.
  if (!hasData || (height === 1 && strip.filledCount(0) < 3)) {
    return undefined;
  }
  const table = isBeside ? strip.part(0, 1, height, strip.width - 1) : strip.part(0, 0, height, strip.width);
  return { grid: table, right, bottom: row + height };
}

/** Names run along the label's row, or else down its column. */
function namesArea(grid: Grid, row: number, column: number): Area {
  if (grid.firstFilled(row, column + 1) >= 0) {
    return { grid: grid.part(row, column + 1, 1, grid.width - column - 1), right: grid.width, bottom: row + 1 };
  }
  let bottom = row + 1;
  while (!isEmpty(grid.at(bottom, column)) && isEmpty(grid.at(bottom, column + 1))) bottom++;
  return { grid: grid.part(row + 1, column, bottom - row - 1, 1), right: column + 1, bottom };
}

/** Whether a cell is a block's label, and not also one of the table's own words, as Rate is in a rate curve. */
function startsBlock(grid: Grid, row: number, column: number, schedule: Schedule): boolean {
  const value = grid.at(row, column);
  const field = LABELS.find(value)?.field;
  if (!field || field.kind === "text") return false;
  const own = columnNames(schedule).find(value);
  // In a header, the next cell is no value.
  return !own || (own.field.label !== field.label && isData(grid.at(row, column + 1)));
}

/** A table ends at the next label in its first column. */
function tableHeight(strip: Grid, schedule: Schedule): number {
  let height = 1;
  let hasData = false;
  for (let row = 1; row < strip.height; row++) {
    const first = strip.firstFilled(row);
    if (first < 0) continue;
    const field = LABELS.find(strip.at(row, 0))?.field;
    const afterGap = hasData && row > height && field !== undefined && field.kind !== "text";
    if (afterGap || startsBlock(strip, row, 0, schedule)) break;
    hasData ||= isData(strip.at(row, first)) || isData(strip.at(row, first + 1));
    height = row + 1;
  }
  return height;
}
