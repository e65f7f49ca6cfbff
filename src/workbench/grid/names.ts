import type { FWorkbook } from "@univerjs/preset-sheets-core";
import type { DefinedName } from "../../taskpane/workbook";

export function definedNames(workbook: FWorkbook): DefinedName[] {
  return workbook.getDefinedNames().map((name) => ({
    name: name.getName(),
    sheet: workbook.getSheetBySheetId(name.getLocalSheetId() ?? "")?.getSheetName(),
    formula: name.getFormulaOrRefString().replace(/^=?/, "="),
  }));
}
