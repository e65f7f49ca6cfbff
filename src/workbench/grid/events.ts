import {
  InsertColMutation,
  InsertRowMutation,
  MoveColsMutation,
  MoveRangeMutation,
  MoveRowsMutation,
  RemoveColMutation,
  RemoveRowMutation,
  ReorderRangeMutation,
} from "@univerjs/preset-sheets-core";
import { CommandType, type ICommandInfo, ICommandService, type IDisposable } from "@univerjs/presets";
import type { Grid } from "./create";

const SHIFTS = [
  InsertColMutation,
  InsertRowMutation,
  MoveColsMutation,
  MoveRowsMutation,
  RemoveColMutation,
  RemoveRowMutation,
];

/** Whether an edit inserts, removes or moves whole rows or columns. */
export function shiftsLines({ id }: ICommandInfo): boolean {
  return SHIFTS.some((shift) => shift.id === id);
}

export function movesCells(edit: ICommandInfo): boolean {
  return shiftsLines(edit) || edit.id === MoveRangeMutation.id || edit.id === ReorderRangeMutation.id;
}

/** Calls `listener` on each change to the workbook itself: not for results, scrolling or keys in the cell editor. */
export function onEdit({ api, services }: Grid, listener: (edit: ICommandInfo) => void): IDisposable {
  return services.get(ICommandService).onCommandExecuted((command, options) => {
    if (command.type !== CommandType.MUTATION || options?.onlyLocal) return;
    const { unitId } = (command.params ?? {}) as { unitId?: string };
    if (unitId && api.getWorkbook(unitId)) listener(command);
  });
}
