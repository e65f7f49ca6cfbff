import { SCOPE_WORKBOOK_VALUE_DEFINED_NAME } from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  generateRandomId,
  type ICellData,
  type IWorkbookData,
  type IWorksheetData,
  LocaleType,
  ObjectMatrix,
  VerticalAlign,
} from "@univerjs/presets";
import type { DefinedName, FileCell, FileSheet, FileWorkbook } from "../../files/workbook";
import { BASE_FONT, ROW_HEIGHT } from "../../taskpane/examples";
import type { ExampleChart } from "../../taskpane/examples/types";
import { parseCharts } from "../charts/definitions";
import { constantCell, forEachPosition } from "../grid/cells";
import { toGridStyle } from "./styles";

export type GridSheet = Partial<IWorksheetData> & { id: string; name: string };

const SPARE_ROWS = 1000;
const SPARE_COLUMNS = 40;

/** A formula's saved result is left out, so that no value from another day is ever shown. */
function toContent({ value, isError, formula }: FileCell): ICellData {
  if (formula) return { f: formula };
  if (value === undefined) return {};
  return isError ? { v: value, t: CellValueType.STRING } : constantCell(value);
}

function toCells(rows: FileSheet["rows"]): ObjectMatrix<ICellData> {
  const cells = new ObjectMatrix<ICellData>();
  const spilledInto = new ObjectMatrix<boolean>();
  rows.forEach((line, row) =>
    line?.forEach((cell, column) => {
      if (!cell) return;
      const style = toGridStyle(cell);
      const content = spilledInto.getValue(row, column) ? {} : toContent(cell);
      cells.setValue(row, column, Object.keys(style).length > 0 ? { ...content, s: style } : content);
      if (cell.spill) forEachPosition({ row, column, ...cell.spill }, (...at) => spilledInto.setValue(...at, true));
    }),
  );
  return cells;
}

function byIndex<T>(sizes: FileSheet["columnWidths"], entry: (pixels: number) => T): Record<number, T> {
  return Object.fromEntries(sizes?.flatMap((size, index) => (size === undefined ? [] : [[index, entry(size)]])) ?? []);
}

export function toGridSheet(sheet: FileSheet, charts: readonly ExampleChart[] = []): GridSheet {
  const { rows = 0, columns = 0 } = sheet.frozen ?? {};
  return {
    id: generateRandomId(),
    name: sheet.name,
    rowCount: sheet.rows.length + SPARE_ROWS,
    columnCount: sheet.rows.reduce((most, row) => Math.max(most, row?.length ?? 0), 0) + SPARE_COLUMNS,
    defaultStyle: { ff: BASE_FONT.name, fs: BASE_FONT.size, vt: VerticalAlign.MIDDLE },
    defaultRowHeight: ROW_HEIGHT,
    cellData: toCells(sheet.rows).getMatrix(),
    columnData: byIndex(sheet.columnWidths, (w) => ({ w })),
    rowData: byIndex(sheet.rowHeights, (h) => ({ h, ia: 0 })),
    mergeData: (sheet.merges ?? []).map(({ top, left, bottom, right }) => ({
      startRow: top,
      startColumn: left,
      endRow: bottom,
      endColumn: right,
    })),
    freeze: { xSplit: columns, ySplit: rows, startRow: rows || -1, startColumn: columns || -1 },
    hidden: sheet.hidden ? 1 : 0,
    showGridlines: sheet.hideGridlines ? 0 : 1,
    custom: { charts },
  };
}

function toNamesResource(names: readonly DefinedName[], sheets: GridSheet[]): { name: string; data: string } {
  const entries = names.map(({ name, refersTo, sheet }) => {
    const id = generateRandomId();
    const localSheetId = sheets.find((owner) => owner.name === sheet)?.id ?? SCOPE_WORKBOOK_VALUE_DEFINED_NAME;
    return [id, { id, name, formulaOrRefString: `=${refersTo}`, localSheetId }];
  });
  return { name: "SHEET_DEFINED_NAME_PLUGIN", data: JSON.stringify(Object.fromEntries(entries)) };
}

/** Gives each distinct style an entry in the workbook's table, which makes a stored workbook several times smaller. */
function shareStyles(sheets: GridSheet[]): IWorkbookData["styles"] {
  const ids = new Map<string, string>();
  for (const { cellData } of sheets) {
    new ObjectMatrix(cellData).forValue((_row, _column, cell) => {
      if (!cell.s) return;
      const style = JSON.stringify(cell.s);
      cell.s = ids.get(style) ?? `s${ids.size}`;
      ids.set(style, cell.s);
    });
  }
  return Object.fromEntries([...ids].map(([style, id]) => [id, JSON.parse(style)]));
}

export function newWorkbook(name: string, sheets: GridSheet[], names: readonly DefinedName[] = []): IWorkbookData {
  return {
    id: generateRandomId(),
    name,
    appVersion: "",
    locale: LocaleType.EN_US,
    styles: shareStyles(sheets),
    sheetOrder: sheets.map(({ id }) => id),
    sheets: Object.fromEntries(sheets.map((sheet) => [sheet.id, sheet])),
    resources: [toNamesResource(names, sheets)],
  };
}

export function toGridWorkbook(name: string, file: FileWorkbook): IWorkbookData {
  const charts = parseCharts(file.attachment);
  const sheets = file.sheets.map((sheet) => toGridSheet(sheet, charts.get(sheet.name)));
  return newWorkbook(name, sheets, file.names);
}
