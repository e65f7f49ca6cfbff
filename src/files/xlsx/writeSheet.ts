import type { FileCell, FileSheet } from "../workbook";
import { areaAddress, cellAddress, COLUMN_UNIT, ROW_UNIT } from "./address";
import { toStoredFormula } from "./formulas";
import type { StyleSheet } from "./writeStyles";
import { escapeText, listTag, MAIN_NAMESPACE, tag } from "./xml";

/** The errors that a file may hold. Excel itself stores a newer one, such as #SPILL!, as #VALUE!. */
const STORED_ERRORS = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];

export function storedValue(cell: FileCell): FileCell {
  if (typeof cell.value === "number" && !Number.isFinite(cell.value)) return { ...cell, value: "#NUM!", isError: true };
  return cell.isError && !STORED_ERRORS.includes(String(cell.value)) ? { ...cell, value: "#VALUE!" } : cell;
}

function valueOf({ value, isError, formula }: FileCell): { type?: string; content: string } {
  if (value === undefined) return { content: "" };
  if (typeof value === "number") return { content: `<v>${value}</v>` };
  if (typeof value === "boolean") return { type: "b", content: `<v>${Number(value)}</v>` };
  if (isError || formula !== undefined) return { type: isError ? "e" : "str", content: `<v>${escapeText(value)}</v>` };
  return { type: "inlineStr", content: `<is><t xml:space="preserve">${escapeText(value)}</t></is>` };
}

function formulaTag({ formula, spill }: FileCell, top: number, left: number): string {
  const stored = formula === undefined ? undefined : toStoredFormula(formula);
  if (stored === undefined) return "";
  const area = spill && { top, left, bottom: top + spill.rows - 1, right: left + spill.columns - 1 };
  return tag("f", area && { t: "array", ref: areaAddress(area) }, escapeText(stored));
}

function rowTag(sheet: FileSheet, row: number, styles: StyleSheet): string {
  const cells = (sheet.rows[row] ?? []).flatMap((cell, column) => {
    if (!cell) return [];
    const { type, content } = valueOf(cell);
    const attributes = { r: cellAddress(row, column), s: styles.indexOf(cell) || undefined, t: type };
    return [tag("c", attributes, formulaTag(cell, row, column) + content)];
  });
  const height = sheet.rowHeights?.[row];
  if (cells.length === 0 && height === undefined) return "";
  return tag("row", { r: row + 1, ...(height === undefined ? {} : { ht: height / ROW_UNIT, customHeight: 1 }) }, cells);
}

function viewTag({ frozen: { rows, columns } = { rows: 0, columns: 0 }, hideGridlines }: FileSheet): string {
  const pane = {
    xSplit: columns || undefined,
    ySplit: rows || undefined,
    topLeftCell: cellAddress(rows, columns),
    activePane: `${rows > 0 ? "bottom" : "top"}${columns > 0 ? "Right" : "Left"}`,
    state: "frozen",
  };
  const attributes = { showGridLines: hideGridlines ? 0 : undefined, workbookViewId: 0 };
  return tag("sheetView", attributes, rows + columns > 0 ? tag("pane", pane) : "");
}

export function writeSheet(sheet: FileSheet, styles: StyleSheet): string {
  const columns = (sheet.columnWidths ?? []).flatMap((pixels, index) =>
    pixels === undefined
      ? []
      : [tag("col", { min: index + 1, max: index + 1, width: pixels / COLUMN_UNIT, customWidth: 1 })],
  );
  const length = Math.max(sheet.rows.length, sheet.rowHeights?.length ?? 0);
  const rows = Array.from({ length }, (_, row) => rowTag(sheet, row, styles));
  const merges = (sheet.merges ?? []).map((area) => tag("mergeCell", { ref: areaAddress(area) }));
  return tag("worksheet", { xmlns: MAIN_NAMESPACE }, [
    tag("sheetViews", {}, viewTag(sheet)),
    listTag("cols", columns),
    tag("sheetData", {}, rows),
    listTag("mergeCells", merges),
  ]);
}
