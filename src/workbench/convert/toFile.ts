import type { FWorkbook, FWorksheet } from "@univerjs/preset-sheets-core";
import { ObjectMatrix } from "@univerjs/presets";
import type { FileCell, FileSheet, FileWorkbook } from "../../files/workbook";
import type { Rectangle } from "../../taskpane/workbook";
import { formatCharts } from "../charts/definitions";
import { GENERAL_FORMAT, SheetReader } from "../grid/cells";
import { definedNames } from "../grid/names";
import { toFileStyle } from "./styles";

function toRows(sheet: FWorksheet): FileCell[][] {
  const reader = new SheetReader(sheet);
  const spills = new ObjectMatrix<Rectangle>();
  for (const spill of reader.spills()) spills.setValue(spill.row, spill.column, spill);
  const rows: FileCell[][] = [];
  for (const { row, column } of reader.positions()) {
    const { value, formula, numberFormat } = reader.state(row, column);
    const spill = spills.getValue(row, column);
    (rows[row] ??= [])[column] = {
      ...(typeof value === "object" ? value && { value: value.error, isError: true } : { value }),
      formula,
      spill: spill ? { rows: spill.rows, columns: spill.columns } : undefined,
      numberFormat: numberFormat === GENERAL_FORMAT ? undefined : numberFormat,
      style: toFileStyle(reader.style(row, column)),
    };
  }
  return rows;
}

function toFileSheet(sheet: FWorksheet): FileSheet {
  const rows = toRows(sheet);
  const { rowData } = sheet.getSheet().getConfig();
  return {
    name: sheet.getSheetName(),
    rows,
    columnWidths: Array.from({ length: sheet.getMaxColumns() }, (_, column) => sheet.getColumnWidth(column)),
    rowHeights: Array.from(rows, (_, row) => rowData[row]?.h),
    merges: sheet
      .getSheet()
      .getMergeData()
      .map((range) => ({ top: range.startRow, left: range.startColumn, bottom: range.endRow, right: range.endColumn })),
    frozen: { rows: sheet.getFreeze().ySplit, columns: sheet.getFreeze().xSplit },
    hidden: sheet.isSheetHidden(),
    hideGridlines: sheet.hasHiddenGridLines(),
  };
}

export function toFileWorkbook(workbook: FWorkbook): FileWorkbook {
  return {
    sheets: workbook.getSheets().map(toFileSheet),
    names: definedNames(workbook).map(({ name, sheet, formula }) => ({ name, sheet, refersTo: formula.slice(1) })),
    attachment: formatCharts(workbook),
  };
}
