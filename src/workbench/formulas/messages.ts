import {
  CellAlertManagerService,
  INTERCEPTOR_POINT,
  type ISetFormulaCalculationResultMutation,
  SetFormulaCalculationResultMutation,
  SheetInterceptorService,
} from "@univerjs/preset-sheets-core";
import { ICommandService, InterceptorEffectEnum, ObjectMatrix } from "@univerjs/presets";
import { SheetReader } from "../grid/cells";
import type { Grid } from "../grid/create";
import { BUSY } from "./values";

const ALERT_WIDTH = 340;

/** An error's message travels as its cell's custom data, and takes the place of the grid's general remark. */
export function showErrorMessages({ api, services }: Grid): void {
  services.get(ICommandService).beforeCommandExecuted(({ id, params }) => {
    if (id === SetFormulaCalculationResultMutation.id) dropOldMessages(params as ISetFormulaCalculationResultMutation);
  });
  const alerts = services.get(CellAlertManagerService);
  const showAlert = alerts.showAlert.bind(alerts);
  alerts.showAlert = (alert) => {
    const { unitId, subUnitId, row, col } = alert.location;
    const sheet = api.getWorkbook(unitId)?.getSheetBySheetId(subUnitId);
    const cell = sheet && new SheetReader(sheet).cell(row, col);
    const message: unknown = cell?.custom?.message;
    if (cell?.v === BUSY) alerts.removeAlert(alert.key);
    else if (typeof message === "string") showAlert({ ...alert, title: String(cell?.v), message, width: ALERT_WIDTH });
    else showAlert(alert);
  };
}

/** A result is merged into its cell, which would keep the message of an earlier error. */
function dropOldMessages({ unitData }: ISetFormulaCalculationResultMutation): void {
  for (const cells of Object.values(unitData).flatMap((sheets) => Object.values(sheets ?? {}))) {
    new ObjectMatrix(cells ?? {}).forValue((_row, _column, cell) => {
      if (cell) cell.custom ??= null;
    });
  }
}

/** The grid's word for a busy cell is too long for a column of prices. */
export function showBusyCellsAsDots({ services }: Grid): void {
  services.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
    priority: 50,
    effect: InterceptorEffectEnum.Value,
    handler: (cell, _location, next) => next(cell?.v === BUSY ? { ...cell, v: "…" } : cell),
  });
}
