import { fromCol, MAX_COLS, MAX_ROWS, toCol } from "@borgar/fx";
import type { Area } from "../workbook";

/** Pixels in the units that a file uses: characters for column widths, and points for row heights. */
export const COLUMN_UNIT = 7;
export const ROW_UNIT = 4 / 3;

export function cellAddress(row: number, column: number): string {
  return `${toCol(column)}${row + 1}`;
}

export function areaAddress({ top, left, bottom, right }: Area): string {
  return `${cellAddress(top, left)}:${cellAddress(bottom, right)}`;
}

export function parseAddress(address: string): { row: number; column: number } {
  const [, letters = "", digits = ""] = /^\$?([A-Z]{1,3})\$?(\d+)$/i.exec(address) ?? [];
  const [row, column] = [Number(digits) - 1, fromCol(letters)];
  if (row < 0 || row > MAX_ROWS || column > MAX_COLS) throw new Error(`"${address}" is no cell address`);
  return { row, column };
}

export function parseArea(address: string): Area {
  const [first, last = first] = address.split(":").map(parseAddress);
  return { top: first.row, left: first.column, bottom: last.row, right: last.column };
}
