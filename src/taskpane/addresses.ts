import { parseA1Range, stringifyA1Ref } from "@borgar/fx";
import type { Area, CellAddress, Rectangle } from "./workbook";

/** The rectangle of a bounded A1 range, such as "B2:D9". */
export function rectangleOf(range: string): Rectangle {
  const parsed = parseA1Range(range);
  if (parsed?.top == null || parsed.left == null) throw new Error(`${range} is not a range.`);
  const { top, left } = parsed;
  return { row: top, column: left, rows: (parsed.bottom ?? top) - top + 1, columns: (parsed.right ?? left) - left + 1 };
}

export function areaOf({ sheet, row, column }: CellAddress, rows = 1, columns = 1): Area {
  return { sheet, row, column, rows, columns };
}

export function offset(origin: CellAddress, rows: number, columns: number): CellAddress {
  return { sheet: origin.sheet, row: origin.row + rows, column: origin.column + columns };
}

export function overlaps(first: Area, second: Area): boolean {
  return (
    first.sheet === second.sheet &&
    first.row < second.row + second.rows &&
    second.row < first.row + first.rows &&
    first.column < second.column + second.columns &&
    second.column < first.column + first.columns
  );
}

export function covers(area: Area, cell: CellAddress): boolean {
  return overlaps(area, areaOf(cell));
}

export function sameArea(first: Area | undefined, second: Area | undefined): boolean {
  return first !== undefined && second !== undefined && describeArea(first) === describeArea(second);
}

/** As a person on `fromSheet` reads it: B2:D9, or Terms!B2:D9. */
export function describeArea(place: Area | CellAddress, fromSheet?: string): string {
  return reference("rows" in place ? place : areaOf(place), fromSheet, false);
}

/** As a formula on `fromSheet` spells it. */
export function reference(area: Area, fromSheet: string | undefined, absolute = true): string {
  return stringifyA1Ref({
    context: area.sheet === fromSheet ? [] : [area.sheet],
    range: {
      top: area.row,
      left: area.column,
      bottom: area.row + area.rows - 1,
      right: area.column + area.columns - 1,
      $top: absolute,
      $left: absolute,
      $bottom: absolute,
      $right: absolute,
    },
  });
}
