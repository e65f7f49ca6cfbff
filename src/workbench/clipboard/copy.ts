import { ISheetClipboardService } from "@univerjs/preset-sheets-core";
import type { CellState } from "../../taskpane/workbook";
import { GENERAL_FORMAT, SheetReader } from "../grid/cells";
import type { Grid } from "../grid/create";

/** Excel writes a format's punctuation as CSS escapes, which also keeps quotes out of the attribute. */
function formatStyle(numberFormat: string): string {
  const escape = (character: string): string => `\\${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const escaped = numberFormat.replace(/["'&<>\\]/g, escape).replace(/[#,.;@()[\]/ -]/g, "\\$&");
  return `mso-number-format:'${escaped}'`;
}

function describe({ value, numberFormat }: CellState): Record<string, string> | null {
  if (typeof value === "string") return { style: formatStyle("@") };
  if (typeof value !== "number") return null;
  return { "x:num": String(value), ...(numberFormat !== GENERAL_FORMAT && { style: formatStyle(numberFormat) }) };
}

/** The grid copies cells as shown. This adds, in Excel's notation, each number unrounded, and that text is text. */
export function copyExactValues({ api, services }: Grid): void {
  let reader: SheetReader | undefined;
  services.get(ISheetClipboardService).addClipboardHook({
    id: "refix.exact-values",
    onBeforeCopy(unitId, sheetId) {
      const sheet = api.getWorkbook(unitId)?.getSheetBySheetId(sheetId);
      reader = sheet ? new SheetReader(sheet) : undefined;
    },
    onCopyCellStyle: (row, column) => (reader ? describe(reader.state(row, column)) : null),
  });
}
