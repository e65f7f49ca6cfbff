import { FormulaDataModel } from "@univerjs/preset-sheets-core";
import { type ICellData, type IUnitRange, type Nullable, ObjectMatrix } from "@univerjs/presets";
import { hasFormula } from "../grid/cells";
import type { Grid } from "../grid/create";

type Values = ObjectMatrix<ICellData["v"]>;

/**
 * The grid follows a change through one spill only, so a formula over a spill that was made from another spill
 * (a total of a sorted book, say) would keep its old value. This finds the cells that it must look at again.
 */
export class SpillWatcher {
  private previous = new Map<string, Values>();

  constructor(private readonly grid: Grid) {}

  /** The spilled cells whose values have changed since the last call, less those that hold the formulas. */
  takeChanges(): IUnitRange[] {
    const workbook = this.grid.api.getActiveWorkbook();
    if (!workbook) return [];
    const unitId = workbook.getId();
    const spilled = this.grid.services.get(FormulaDataModel).getArrayFormulaCellData()[unitId];
    const previous = this.previous;
    this.previous = new Map();
    return workbook.getSheets().flatMap((sheet) => {
      const sheetId = sheet.getSheetId();
      const before: Values = previous.get(sheetId) ?? new ObjectMatrix();
      const now: Values = new ObjectMatrix();
      new ObjectMatrix<Nullable<ICellData>>(spilled?.[sheetId] ?? {}).forValue((row, column, cell) => {
        if (!hasFormula(sheet.getSheet().getCellRaw(row, column))) now.setValue(row, column, cell?.v);
      });
      this.previous.set(sheetId, now);
      return differences(before, now)
        .getDiscreteRanges()
        .map((range) => ({ unitId, sheetId, range }));
    });
  }
}

function differences(before: Values, now: Values): ObjectMatrix<boolean> {
  const changed = new ObjectMatrix<boolean>();
  const compare = (row: number, column: number): void => {
    if (before.getValue(row, column) !== now.getValue(row, column)) changed.setValue(row, column, true);
  };
  before.forValue(compare);
  now.forValue(compare);
  return changed;
}
