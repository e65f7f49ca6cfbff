/**
 * A spreadsheet without the add-in turns a CB formula into #NAME? as soon as it recalculates. So those cells are
 * saved as plain values, and their formulas travel in a custom XML part, which other programs pass over.
 */
import type { FileCell, FileSheet, FileWorkbook, OpenedWorkbook } from "../workbook";
import { cellAddress, parseAddress } from "./address";
import { toStoredFormula } from "./formulas";
import { escapeText, find, findAll, tag, type XmlElement } from "./xml";

export const SIDE_NAMESPACE = "urn:refix:workbook";
const VERSION = "1";

function forEachCell(sheet: FileSheet, visit: (cell: FileCell, row: number, column: number) => void): void {
  sheet.rows.forEach((cells, row) => cells?.forEach((cell, column) => cell && visit(cell, row, column)));
}

/**
 * A hash of which cells are filled. Another program does not move our formulas when it inserts a row, and one put
 * back beside shifted inputs would price the wrong cells.
 */
function layoutOf(sheets: readonly FileSheet[]): string {
  let hash = 0;
  const add = (code: number): void => void (hash = Math.imul(hash ^ code, 0x01000193) + 1);
  for (const sheet of sheets) {
    for (const character of sheet.name) add(character.charCodeAt(0));
    forEachCell(sheet, ({ value = "", formula }, row, column) => {
      if (formula === undefined && value !== "") [row, column, (typeof value).length].forEach(add);
    });
  }
  return (hash >>> 0).toString(16);
}

/** Spreadsheets keep 15 digits. */
function signatureOf(value: FileCell["value"] = ""): string {
  return typeof value === "number" ? value.toPrecision(10) : String(value);
}

/** The sheets as other spreadsheets should see them, and the part that holds the rest, if there is any. */
export function setAside({ sheets, attachment }: FileWorkbook): { sheets: FileSheet[]; part?: string } {
  const entries: string[] = [];
  const portable = sheets.map((sheet, index) => ({
    ...sheet,
    rows: sheet.rows.map((cells, row) =>
      cells?.map((cell, column) => {
        if (cell?.formula === undefined || toStoredFormula(cell.formula) !== undefined) return cell;
        const place = { sheet: index, cell: cellAddress(row, column), ...cell.spill };
        const content =
          tag("text", {}, escapeText(cell.formula)) + tag("value", {}, escapeText(signatureOf(cell.value)));
        entries.push(tag("formula", place, content));
        return { ...cell, formula: undefined, spill: undefined };
      }),
    ),
  }));
  if (attachment !== undefined) entries.push(tag("attachment", {}, escapeText(attachment)));
  if (entries.length === 0) return { sheets: portable };
  const attributes = { xmlns: SIDE_NAMESPACE, version: VERSION, layout: layoutOf(portable) };
  return { sheets: portable, part: tag("refix", attributes, entries) };
}

/** Puts back what `setAside` took out. A cell that has been typed over since keeps what was typed. */
export function restore(workbook: OpenedWorkbook, part: XmlElement): OpenedWorkbook {
  const refusal =
    part.attributes.version !== VERSION
      ? "a newer version of Refix saved this workbook"
      : part.attributes.layout !== layoutOf(workbook.sheets)
        ? "another program has added, moved or cleared cells since Refix saved this workbook"
        : undefined;
  if (refusal !== undefined) {
    return {
      ...workbook,
      notes: [...workbook.notes, `${refusal}, so its CB formulas open as the values last computed.`],
    };
  }
  const sheets = workbook.sheets.map((sheet) => ({ ...sheet, rows: sheet.rows.map((cells) => cells?.slice()) }));
  for (const entry of findAll(part, "formula")) {
    const { sheet, cell: address = "", rows, columns } = entry.attributes;
    const { row, column } = parseAddress(address);
    const cells = (sheets[Number(sheet)].rows[row] ??= []);
    const cell = cells[column];
    if (cell?.formula !== undefined || signatureOf(cell?.value) !== find(entry, "value")?.text) continue;
    const spill = rows === undefined ? {} : { spill: { rows: Number(rows), columns: Number(columns) } };
    cells[column] = { ...cell, formula: find(entry, "text")?.text, ...spill };
  }
  return { ...workbook, sheets, attachment: find(part, "attachment")?.text };
}
