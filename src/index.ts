export { type ErrorCode, RefixError } from "./contract/errors";
export type * from "./contract/terms";
export { toSerial } from "./contract/time";
export type { MeasureName } from "./measures/catalogue";
export { measure } from "./measures/measure";
export { bondFloor, callLevel, type Method, type Valuation, type ValuationOptions } from "./measures/valuation";
export { value, valueLadder } from "./measures/valuation";
export { CB, type Functions } from "./sheet";
export type { Cell, Matrix, OptionalRange, ResultCell, ResultMatrix, TermsArguments } from "./sheet/cells";
