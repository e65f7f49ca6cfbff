import { FontCache, SpreadsheetSkeleton } from "@univerjs/preset-sheets-core";
import { type ICellData, isDefaultFormat, type IStyleData } from "@univerjs/presets";

interface DrawnCell {
  cellData?: ICellData;
  fontString: string;
  displayText?: string;
}

/** The renderer's step that fits a number to its column. Univer has no hook for it. */
interface NumberFitter {
  _applyNumberDisplay(this: SpreadsheetSkeleton, row: number, column: number, cell: DrawnCell, style: IStyleData): void;
}

/** The cell's padding, and the room that the renderer keeps in reserve. */
const SPARE_DIGITS = 2;
const FEWEST_SIGNIFICANT_DIGITS = 3;

/** The number with as many decimals as fit, unless that would leave too little of it. */
function rounded(value: number, characters: number): string | undefined {
  const decimals = Math.min(20, Math.max(0, characters - value.toFixed(0).length - 1));
  return Math.abs(value) * 10 ** decimals >= 10 ** (FEWEST_SIGNIFICANT_DIGITS - 1)
    ? String(Number(value.toFixed(decimals)))
    : undefined;
}

/** The grid would draw an unformatted price as 1.182E+02. This rounds it to its column, as Excel does. */
export function roundGeneralNumbersToFit(): void {
  const renderer = SpreadsheetSkeleton.prototype as unknown as NumberFitter;
  const fit = renderer._applyNumberDisplay;
  renderer._applyNumberDisplay = function (row, column, cell, style) {
    const value = cell.cellData?.v;
    if (typeof value === "number" && !Number.isInteger(value) && isDefaultFormat(style.n?.pattern)) {
      const { startX, endX } = this.getCellWithCoordByIndex(row, column, false).mergeInfo;
      const characters = Math.floor((endX - startX) / FontCache.getMeasureText("0", cell.fontString).width);
      cell.displayText = rounded(value, characters - SPARE_DIGITS) ?? cell.displayText;
    }
    fit.call(this, row, column, cell, style);
  };
}
