import { areaOf, covers } from "../addresses";
import { loadBond, type SheetBond } from "../bond/load";
import { readRows, termsOf, type Slot } from "../bond/read";
import { differences, settingsOf, type Settings } from "../bond/settings";
import type { BookRow } from "../../sheet/read";
import { findPricingCalls } from "../formulas/calls";
import type { Area, CellEdit, CellState, CellValue, Outline, Workbook } from "../workbook";

/** Whether the bond now has `wanted`, and every other row of its book has what it had. */
function hasOnly(wanted: Settings, rows: readonly BookRow[], bond: SheetBond): boolean {
  return (
    rows.length === bond.rows.length &&
    rows.every((row, index) => {
      const before = bond.rows[index];
      if (!("reading" in before)) return true;
      const expected = index === bond.index ? wanted : settingsOf(before.reading.convertible.bond);
      return "reading" in row && differences(expected, settingsOf(row.reading.convertible.bond)).length === 0;
    })
  );
}

/** Asks the reader whether `value`, put in one cell, gives this bond `wanted` and leaves the rest of its book alone. */
export function wouldRead(wanted: Settings, slot: Slot, value: CellValue, bond: SheetBond): boolean {
  const args = bond.args.map((argument, term) => {
    if (term !== slot.term || !argument.cells) return argument;
    const cells = [...argument.cells];
    cells[slot.row] = cells[slot.row].map((cell, column) => (column === slot.column ? { ...cell, value } : cell));
    return { ...argument, cells };
  });
  try {
    return hasOnly(wanted, readRows(termsOf(args, bond.outline), bond.placed.call.isBook), bond);
  } catch {
    return false;
  }
}

/** Reads the bond from the workbook as it would be after `edits`, and rejects unless it then has just `wanted`. */
export async function rehearse(
  edits: readonly CellEdit[],
  wanted: Settings,
  bond: SheetBond,
  workbook: Workbook,
): Promise<void> {
  const { address, call } = bond.placed;
  const formula = edits.find((edit) => covers(areaOf(address), edit.address))?.formula ?? bond.placed.formula;
  const position = findPricingCalls(bond.placed.formula).findIndex(
    ({ terms }) => terms[0].start === call.terms[0].start,
  );
  const edited = {
    spillAround: workbook.spillAround.bind(workbook),
    read: async (areas: readonly Area[]) =>
      (await workbook.read(areas)).map((cells, index) => overlay(cells, areas[index], edits)),
  };
  const placed = { address, formula, call: findPricingCalls(formula)[position] };
  const after = await loadBond(placed, { workbook: edited, outline: widened(bond.outline, edits) }, () => bond.index);
  if (hasOnly(wanted, after.rows, bond)) return;
  throw new Error(
    call.isBook
      ? "These terms cannot be set for this bond alone. Give the book an ID column, with a different ID for each bond."
      : "The formula would not read these terms as they are shown here. If a picked table has changed, pick it again.",
  );
}

function overlay(cells: readonly CellState[][], area: Area, edits: readonly CellEdit[]): CellState[][] {
  const result = cells.map((row) => [...row]);
  for (const { address, value = null, formula } of edits) {
    if (formula !== undefined || !covers(area, address)) continue;
    result[address.row - area.row][address.column - area.column] = { value, numberFormat: "General" };
  }
  return result;
}

/** With each sheet's used area reaching over the edits. */
function widened(outline: Outline, edits: readonly CellEdit[]): Outline {
  const sheets = outline.sheets.map((sheet) => {
    const { used = { row: 0, column: 0, rows: 0, columns: 0 } } = sheet;
    const cells = edits.map(({ address }) => address).filter((address) => address.sheet === sheet.name);
    const rows = cells.reduce((end, { row }) => Math.max(end, row + 1), used.row + used.rows);
    const columns = cells.reduce((end, { column }) => Math.max(end, column + 1), used.column + used.columns);
    return { ...sheet, used: { row: 0, column: 0, rows, columns } };
  });
  return { ...outline, sheets };
}
