import {
  AFTER_CELL_EDIT,
  BEFORE_CELL_EDIT,
  LexerTreeBuilder,
  SheetInterceptorService,
} from "@univerjs/preset-sheets-core";
import { CellValueType } from "@univerjs/presets";
import { format, getFormatInfo } from "numfmt";
import { constantCell, hasFormula, valueOf } from "./cells";
import type { Grid } from "./create";
import { DATE_FORMAT, typeShownCells } from "./typing";

/** The grid drops the spaces that end a half-typed formula, and with them its argument help after ", ". */
export function keepHelpAfterSpace({ services }: Grid): void {
  const lexer = services.get(LexerTreeBuilder);
  const tokenise = lexer.sequenceNodesBuilder.bind(lexer);
  lexer.sequenceNodesBuilder = (formula) => {
    const tokens = tokenise(formula);
    return tokens?.at(-1) === "," ? [...tokens, ...formula.slice(formula.trimEnd().length)] : tokens;
  };
}

/** A date in figures that does not begin with its year, one with a two-digit year, or a number with a decimal comma. */
const REGIONAL = /^\d\d?[/.-](\d\d?[/.-]\d+|[a-z]+[/.-]\d\d)$|^-?[\d.]+,(\d{1,2}|\d{4,})\s*%?$|^-?[\d.]+,\d+\s*%$/i;

/**
 * The grid reads entries as an American would: "2,5%" becomes 25%, "03/04/2027" March and "15-Mar-31" 1931. Such
 * entries get the rules of a paste instead, and dates are edited with the year first.
 */
export function readEntriesSafely({ services }: Grid): void {
  const { writeCellInterceptor } = services.get(SheetInterceptorService);
  writeCellInterceptor.intercept(AFTER_CELL_EDIT, {
    priority: 1,
    handler: (cell, _location, next) => {
      const text = valueOf(cell);
      if (typeof text !== "string" || cell?.t || !REGIONAL.test(text.trim())) return next(cell);
      const [{ value = "", numberFormat: pattern }] = typeShownCells([text]);
      if (typeof value !== "number") return { ...cell, p: null, v: text, t: CellValueType.FORCE_STRING };
      return { ...cell, p: null, ...constantCell(value), ...(pattern && { s: { n: { pattern } } }) };
    },
  });
  writeCellInterceptor.intercept(BEFORE_CELL_EDIT, {
    priority: 1,
    handler: (cell, { worksheet, row, col }, next) => {
      const raw = worksheet.getCellRaw(row, col);
      const pattern = worksheet.getCellStyle(row, col)?.n?.pattern ?? "";
      const isDay = !hasFormula(raw) && Number.isInteger(raw?.v) && getFormatInfo(pattern).type === "date";
      return isDay ? { ...raw, v: format(DATE_FORMAT, raw?.v) } : next(cell);
    },
  });
}
