import Papa from "papaparse";
import type { FileCell, FileSheet } from "../workbook";
import { guardText } from "./guard";

function csvValue(cell: FileCell | undefined): string {
  const value = cell?.value ?? "";
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return typeof value === "number" || cell?.isError ? String(value) : guardText(value);
}

/** The sheet's values, numbers in full with a decimal point. */
export function writeCsv(sheet: FileSheet, delimiter = ","): string {
  const rows = Array.from(sheet.rows, (row) => Array.from(row ?? [], csvValue));
  return `${Papa.unparse(rows, { delimiter, newline: "\n" })}\n`;
}
