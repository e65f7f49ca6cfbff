import { MAX_COLS, translateFormulaToA1, translateFormulaToR1C1 } from "@borgar/fx";
import { parseDate } from "numfmt";
import type { CellValue, FileCell, FileSheet } from "../workbook";
import { cellAddress, COLUMN_UNIT, parseAddress, parseArea, ROW_UNIT } from "./address";
import { fromStoredFormula } from "./formulas";
import type { CellFormat } from "./readStyles";
import { find, findAll, isTrue, parseXml, type XmlElement } from "./xml";

export interface SheetContext {
  readonly strings: readonly string[];
  readonly formats: readonly CellFormat[];
  /** Added to a date to bring it into the 1900 system. */
  readonly dateShift: number;
}

type Mutable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** Rich text is joined; phonetic guides are not part of the text. */
export function readText(item: XmlElement | undefined): string {
  return [...findAll(item, "t"), ...findAll(item, "r", "t")].map(({ text }) => text).join("");
}

function readValue(cell: XmlElement, context: SheetContext, format: CellFormat | undefined): CellValue | undefined {
  const type = cell.attributes.t ?? "n";
  if (type === "inlineStr" && find(cell, "is")) return readText(find(cell, "is"));
  const text = find(cell, "v")?.text;
  if (text === undefined || (text.trim() === "" && type !== "str")) return undefined;
  if (type === "b") return isTrue(text);
  if (type === "d") return parseDate(text.slice(0, 10))?.value ?? text;
  if (type === "s") {
    if (!(Number(text) in context.strings)) throw new Error("a cell's text is missing");
    return context.strings[Number(text)];
  }
  const number = Number(text);
  if (type !== "n" || !Number.isFinite(number)) return text;
  // A date format on a blank's 0, or on a term in years, does not make it a date.
  return format?.isDate && number >= 200 ? number + context.dateShift : number;
}

/** `shared` holds, in R1C1 form, each formula that was filled down or across and is stored only once. */
function readFormula(element: XmlElement, address: string, shared: Map<string, string>): FileCell {
  const { t: type, si: key = "", ref: area } = element.attributes;
  if (element.text === "") {
    const pattern = type === "shared" ? shared.get(key) : undefined;
    return pattern === undefined ? {} : { formula: translateFormulaToA1(pattern, address) };
  }
  const formula = fromStoredFormula(element.text);
  if (type === "shared") shared.set(key, translateFormulaToR1C1(formula, address));
  if (type !== "array" || area === undefined) return { formula };
  const { top, left, bottom, right } = parseArea(area);
  const spill = { rows: bottom - top + 1, columns: right - left + 1 };
  return spill.rows * spill.columns > 1 ? { formula, spill } : { formula };
}

function readRow(row: XmlElement, index: number, context: SheetContext, shared: Map<string, string>): FileCell[] {
  const cells: FileCell[] = [];
  let column = -1;
  for (const element of findAll(row, "c")) {
    const { r: address, s: formatIndex = 0, t: type } = element.attributes;
    column = address === undefined ? column + 1 : parseAddress(address).column;
    const format: CellFormat | undefined = context.formats[Number(formatIndex)];
    const formula = find(element, "f");
    const value = readValue(element, context, format);
    const cell: Mutable<FileCell> = formula ? readFormula(formula, cellAddress(index, column), shared) : {};
    if (value !== undefined) cell.value = value;
    if (value !== undefined && type === "e") cell.isError = true;
    if (format?.numberFormat !== undefined) cell.numberFormat = format.numberFormat;
    if (format?.style !== undefined) cell.style = format.style;
    if (Object.keys(cell).length > 0) cells[column] = cell;
  }
  return cells;
}

function readLayout(sheet: XmlElement | undefined): Omit<FileSheet, "name" | "rows"> {
  const columnWidths: number[] = [];
  for (const { attributes } of findAll(sheet, "cols", "col")) {
    const [first, last] = [Number(attributes.min) - 1, Number(attributes.max) - 1];
    // A run to the sheet's edge is the default width, not thousands of columns in use.
    if (!(Number(attributes.width) > 0) || last >= MAX_COLS) continue;
    for (let column = Math.max(first, 0); column <= last; column++) {
      columnWidths[column] = Math.round(Number(attributes.width) * COLUMN_UNIT);
    }
  }
  const [view] = findAll(sheet, "sheetViews", "sheetView");
  const { state = "", xSplit = 0, ySplit = 0 } = find(view, "pane")?.attributes ?? {};
  return {
    columnWidths,
    merges: findAll(sheet, "mergeCells", "mergeCell").map(({ attributes }) => parseArea(attributes.ref ?? "")),
    frozen: state.startsWith("frozen") ? { rows: Number(ySplit), columns: Number(xSplit) } : undefined,
    hideGridlines: !isTrue(view?.attributes.showGridLines ?? "1") || undefined,
  };
}

export function readSheet(name: string, xml: string, context: SheetContext): FileSheet {
  if (!/(?:worksheet\s*|worksheet[^<>]*\/)>\s*$/.test(xml.slice(-2000)))
    throw new Error(`sheet "${name}" is cut short`);
  const start = /<(?:\w+:)?sheetData\s*>/.exec(xml);
  const from = start ? start.index + start[0].length : 0;
  const to = start ? xml.search(/<\/(?:\w+:)?sheetData\s*>/) : 0;
  const rows: FileCell[][] = [];
  const rowHeights: number[] = [];
  const shared = new Map<string, string>();
  let index = -1;
  // Row by row, so that a large sheet is never one tree in memory.
  for (const piece of xml.slice(from, to).split(/(?=<(?:\w+:)?row[\s/>])/)) {
    for (const row of parseXml(piece)) {
      const { r: number, ht: height, customHeight } = row.attributes;
      index = number === undefined ? index + 1 : parseAddress(`A${number}`).row;
      const cells = readRow(row, index, context, shared);
      if (cells.length > 0) rows[index] = cells;
      if (isTrue(customHeight) && Number(height) > 0) rowHeights[index] = Math.round(Number(height) * ROW_UNIT);
    }
  }
  return { name, rows, rowHeights, ...readLayout(parseXml(xml.slice(0, from) + xml.slice(to)).at(-1)) };
}
