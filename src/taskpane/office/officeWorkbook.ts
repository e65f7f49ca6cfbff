import { areaOf } from "../addresses";
import type { ExampleSheet } from "../examples/types";
import type {
  Area,
  CellAddress,
  CellEdit,
  CellState,
  FormulaCell,
  Outline,
  Selection,
  Unsubscribe,
  Workbook,
} from "../workbook";
import { addSheet } from "./addSheet";
import { loadPricingFormulas, statesOf } from "./cells";
import { loadOutline } from "./outline";
import { areaOfRange, asEntry, BOUNDS, POINTS_PER_PIXEL, rangeOf, run } from "./run";

/** Excel through Office.js. It needs ExcelApi 1.12, for spills. */
export class OfficeWorkbook implements Workbook {
  outline(): Promise<Outline> {
    return run(loadOutline);
  }

  selection(): Promise<Selection> {
    return run(async (context) => {
      const cell = context.workbook.getActiveCell().load(BOUNDS);
      const sheet = context.workbook.worksheets.getActiveWorksheet().load("name");
      // getSelectedRange fails on a selection of several blocks.
      const blocks = context.workbook.getSelectedRanges().areas.load(BOUNDS.map((name) => `items/${name}`));
      await context.sync();
      const active = { sheet: sheet.name, row: cell.rowIndex, column: cell.columnIndex };
      return { active, area: areaOfRange(sheet.name, blocks.items[0]) };
    });
  }

  read(areas: readonly Area[]): Promise<CellState[][][]> {
    return run(async (context) => {
      const properties = ["values", "valueTypes", "formulas", "numberFormat"];
      const ranges = areas.map((area) => rangeOf(context, area).load(properties));
      await context.sync();
      return ranges.map(statesOf);
    });
  }

  spillAround(address: CellAddress): Promise<Area | undefined> {
    return run(async (context) => {
      const cell = rangeOf(context, areaOf(address));
      const parent = cell.getSpillParentOrNullObject().load(BOUNDS);
      await context.sync();
      const spill = (parent.isNullObject ? cell : parent).getSpillingToRangeOrNullObject().load(BOUNDS);
      await context.sync();
      return spill.isNullObject ? undefined : areaOfRange(address.sheet, spill);
    });
  }

  pricingFormulas(): Promise<FormulaCell[]> {
    return run(loadPricingFormulas);
  }

  write(edits: readonly CellEdit[]): Promise<void> {
    return run(async (context) => {
      for (const { address, value = null, formula, numberFormat } of edits) {
        const range = rangeOf(context, areaOf(address));
        // A cell formatted as text would keep a formula as text, so the format goes first.
        if (numberFormat !== undefined) range.numberFormat = [[numberFormat]];
        if (formula !== undefined) range.formulas = [[formula]];
        else if (value === null) range.clear("Contents");
        else range.values = [[asEntry(value)]];
      }
      await context.sync();
    });
  }

  resizeColumn(cell: CellAddress, pixels: number): Promise<number> {
    return run(async (context) => {
      const format = rangeOf(context, areaOf(cell)).format.load("columnWidth");
      await context.sync();
      const before = format.columnWidth / POINTS_PER_PIXEL;
      format.columnWidth = pixels * POINTS_PER_PIXEL;
      await context.sync();
      return before;
    });
  }

  addSheet(sheet: ExampleSheet): Promise<void> {
    return run((context) => addSheet(context, sheet));
  }

  removeSheet(name: string): Promise<void> {
    return run(async (context) => {
      context.workbook.worksheets.getItem(name).delete();
      await context.sync();
    });
  }

  subscribe(listener: () => void): Unsubscribe {
    let isHidden = false;
    const notify = async (): Promise<void> => (isHidden ? undefined : listener());
    // The page lives on behind a closed pane, where following the selection would only slow Excel down.
    const watched = Office.addin.onVisibilityModeChanged(({ visibilityMode }) => {
      isHidden = visibilityMode === Office.VisibilityMode.hidden;
      void notify();
    });
    // The pane may open during a cell edit, and must still come to follow the selection.
    const added = Excel.run({ delayForCellEdit: true }, async (context) => {
      const { worksheets } = context.workbook;
      const handlers = [
        worksheets.onSelectionChanged.add(notify),
        worksheets.onActivated.add(notify),
        worksheets.onChanged.add(notify),
        worksheets.onCalculated.add(notify),
      ];
      await context.sync();
      listener();
      return { context, handlers };
    });
    // A handler can only be removed in the context that added it.
    return () =>
      void Promise.all([added, watched]).then(([{ context, handlers }, unwatch]) => {
        for (const handler of handlers) handler.remove();
        return Promise.all([context.sync(), unwatch()]);
      });
  }
}
