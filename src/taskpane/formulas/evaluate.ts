import type { AstExpression } from "@borgar/fx";
import { addMonths, toSerial } from "../../contract/time";
import { dateShift } from "../dates";
import type { Area, CellValue, Outline } from "../workbook";
import { expand, locate, type Scope } from "./references";

const OPERATORS: Record<string, ((left: number, right: number) => number) | undefined> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "^": (left, right) => left ** right,
};

/** An area without the empty rows and columns far beyond the sheet's content, as of A:B. One of each is kept. */
export function clip(area: Area, outline: Outline): Area {
  const used = outline.sheets.find(({ name }) => name === area.sheet)?.used;
  const within = (size: number, from: number, end: number): number => Math.max(1, Math.min(size, end + 1 - from));
  return {
    ...area,
    rows: within(area.rows, area.row, used ? used.row + used.rows : 0),
    columns: within(area.columns, area.column, used ? used.column + used.columns : 0),
  };
}

/**
 * The value of an argument that is typed in the formula: a constant, an array of them, arithmetic on single cells,
 * DATE or TODAY. Undefined for anything else, since only the spreadsheet can calculate that.
 */
export async function evaluate(expression: AstExpression, scope: Scope): Promise<CellValue[][] | undefined> {
  const node = expand(expression, scope);
  const rows = node.type === "ArrayExpression" ? node.elements : [[node]];
  const values = await Promise.all(rows.map((row) => Promise.all(row.map((each) => scalar(each, scope)))));
  return values.flat().includes(undefined) ? undefined : (values as CellValue[][]);
}

async function scalar(expression: AstExpression | null, scope: Scope): Promise<CellValue | undefined> {
  if (!expression) return undefined;
  const area = await locate(expression, scope);
  if (area) return area.rows * area.columns === 1 ? (await scope.workbook.read([area]))[0][0][0].value : undefined;
  const node = expand(expression, scope);
  if (node.type === "Literal") return node.value;
  if (node.type === "ErrorLiteral") return { error: node.value };
  if (node.type !== "UnaryExpression" && node.type !== "BinaryExpression" && node.type !== "CallExpression") {
    return undefined;
  }
  const operands = await Promise.all(node.arguments.map(async (each) => scalar(each, scope)));
  if (node.type === "UnaryExpression" && node.operator === "@") return operands[0];
  const numbers = operands.map((operand) => (operand === null ? 0 : operand));
  if (!numbers.every((operand) => typeof operand === "number")) return undefined;
  if (node.type === "CallExpression") return dateFunction(node.callee.name.toUpperCase(), numbers, scope.outline);
  if (node.type === "BinaryExpression") return OPERATORS[node.operator]?.(numbers[0], numbers[1]);
  return node.operator === "%" ? numbers[0] / 100 : OPERATORS[node.operator]?.(0, numbers[0]);
}

function dateFunction(name: string, numbers: readonly number[], outline: Outline): number | undefined {
  const now = new Date();
  const today = [now.getFullYear(), now.getMonth() + 1, now.getDate()];
  const [year, month, day] = (name === "TODAY" ? today : name === "DATE" ? numbers : []).map(Math.trunc);
  if (day === undefined || year < 1901) return undefined;
  return addMonths(toSerial(year, 1, 1), month - 1) + day - 1 - dateShift(outline);
}
