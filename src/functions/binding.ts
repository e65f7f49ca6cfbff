import { createFunctions, FUNCTIONS, type Executor, type WorksheetFunction } from "../sheet";
import type { ResultCell, ResultMatrix } from "../sheet/cells";
import { toFailure } from "../sheet/job";

type ExcelCell = number | string | boolean | CustomFunctions.Error;
type ExcelFunction = (...args: unknown[]) => Promise<ExcelCell | ExcelCell[][]>;
type SheetFunction = (...args: unknown[]) => Promise<ResultCell | ResultMatrix>;

/** Gives Excel every function of the catalogue. */
export function registerFunctions(executor: Executor): void {
  for (const { name } of FUNCTIONS) CustomFunctions.associate(name, bind(name, executor));
}

function bind(name: WorksheetFunction["name"], executor: Executor): ExcelFunction {
  return async (...args) => {
    // Each call has its own signal, so a late cancel cannot touch the call that replaced it.
    const controller = new AbortController();
    const invocation = args.at(-1);
    if (isInvocation(invocation)) {
      args.pop();
      invocation.onCanceled = (): void => controller.abort();
    }
    try {
      const call = createFunctions(executor, { signal: controller.signal })[name] as SheetFunction;
      const result = await call(...args);
      return Array.isArray(result) ? result.map((row) => row.map(toExcelCell)) : toExcelCell(result);
    } catch (error) {
      if (!controller.signal.aborted) throw toExcelError(error);
      throw new CustomFunctions.Error(CustomFunctions.ErrorCode.notAvailable, "The calculation was cancelled.");
    }
  };
}

/** Excel appends it to the arguments, all of which are arrays or null. */
function isInvocation(value: unknown): value is CustomFunctions.CancelableInvocation {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function toExcelCell(cell: ResultCell): ExcelCell {
  return typeof cell === "object" ? toExcelError(cell) : cell;
}

/** Excel drops the message of any other kind of error. */
function toExcelError(error: unknown): CustomFunctions.Error {
  const { code, message } = toFailure(error);
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, message);
}
