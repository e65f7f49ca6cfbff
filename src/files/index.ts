export { writeCsv } from "./csv/write";
export { readWorkbook } from "./open";
export type * from "./workbook";
export { writeXlsx } from "./xlsx/write";
