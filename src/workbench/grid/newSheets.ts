import { type IInsertSheetMutationParams, InsertSheetMutation } from "@univerjs/preset-sheets-core";
import { makeRoom } from "./cells";
import type { Grid } from "./create";
import { onEdit } from "./events";

/** Up to column AZ. */
const COLUMNS = 52;

/** The grid gives a new sheet 20 columns, too few for a book beside its schedules. */
export function widenNewSheets(grid: Grid): void {
  onEdit(grid, ({ id, params }) => {
    if (id !== InsertSheetMutation.id) return;
    const { unitId, sheet } = params as IInsertSheetMutationParams;
    const added = grid.api.getWorkbook(unitId)?.getSheetBySheetId(sheet.id);
    if (added) makeRoom(added, { row: 0, column: 0, rows: 1, columns: COLUMNS });
  });
}
