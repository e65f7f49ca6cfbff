import { addA1RangeBounds, parse, parseA1Ref, parseStructRef, tokenize, type AstExpression } from "@borgar/fx";
import { covers } from "../addresses";
import type { Area, CellAddress, Outline, TableOutline, Workbook } from "../workbook";

/** What an expression in a formula can see. */
export interface Scope {
  readonly workbook: Pick<Workbook, "read" | "spillAround">;
  readonly outline: Outline;
  readonly cell: CellAddress;
  readonly variables: ReadonlyMap<string, string>;
}

const DEEPEST_NAME = 16;

export function parseExpression(text: string): AstExpression {
  return parse(tokenize(text));
}

/** The expression that a name or a LET variable stands for, through any further names. Others stay as they are. */
export function expand(node: AstExpression, scope: Scope): AstExpression {
  for (let depth = 0; depth < DEEPEST_NAME; depth++) {
    const meaning = node.type === "ReferenceIdentifier" && node.kind === "name" && meaningOf(node.value, scope);
    if (!meaning) break;
    node = parseExpression(meaning);
  }
  return node;
}

/** The cells of this workbook that an expression refers to. Undefined for a constant or a calculation. */
export async function locate(expression: AstExpression, scope: Scope): Promise<Area | undefined> {
  const node = expand(expression, scope);
  if (node.type === "UnaryExpression" && node.operator === "#") {
    const anchor = await locate(node.arguments[0], scope);
    return anchor && ((await scope.workbook.spillAround(anchor)) ?? anchor);
  }
  if (node.type !== "ReferenceIdentifier") return undefined;
  if (node.kind === "name") return locateInTable(`${node.value}[]`, scope);
  return node.kind === "table" ? locateInTable(node.value, scope) : locateRange(node.value, scope);
}

function same(first: string | undefined, second: string | undefined): boolean {
  return first?.toLowerCase() === second?.toLowerCase();
}

/** A LET variable hides a name of the sheet, which hides a name of the workbook. */
function meaningOf(text: string, { outline, cell, variables }: Scope): string | undefined {
  const parsed = parseA1Ref(text);
  if (!parsed || !("name" in parsed)) return undefined;
  const sheet = parsed.context?.at(-1) ?? cell.sheet;
  const candidates = outline.names.filter(({ name }) => same(name, parsed.name));
  const isKnownSheet = outline.sheets.some(({ name }) => same(name, sheet)) && (parsed.context?.length ?? 0) < 2;
  if (!isKnownSheet) return undefined;
  const defined = candidates.find((each) => same(each.sheet, sheet)) ?? candidates.find((each) => !each.sheet);
  return variables.get(text.toLowerCase()) ?? defined?.formula;
}

function locateRange(text: string, { outline, cell }: Scope): Area | undefined {
  const parsed = parseA1Ref(text);
  if (!parsed || !("range" in parsed) || (parsed.context?.length ?? 0) > 1) return undefined;
  const sheet = outline.sheets.find(({ name }) => same(name, parsed.context?.[0] ?? cell.sheet));
  const { top, left, bottom, right } = addA1RangeBounds(parsed.range);
  if (!sheet || top == null || left == null || bottom == null || right == null) return undefined;
  return { sheet: sheet.name, row: top, column: left, rows: bottom - top + 1, columns: right - left + 1 };
}

function locateInTable(text: string, { outline, cell }: Scope): Area | undefined {
  const parsed = parseStructRef(text);
  if (!parsed) return undefined;
  const table = outline.tables.find(({ name, area }) => (parsed.table ? same(name, parsed.table) : covers(area, cell)));
  if (!table) return undefined;
  const named = (parsed.columns ?? []).map((wanted) => table.columns.findIndex((name) => same(name, wanted)));
  if (named.includes(-1)) return undefined;
  const columns = named.length > 0 ? named : [0, table.area.columns - 1];
  const sections = parsed.sections?.length ? parsed.sections : ["data"];
  const rows = sections.flatMap((section) => sectionRows(table, section, cell));
  if (rows.length === 0) return undefined;
  const [row, left] = [Math.min(...rows), Math.min(...columns)];
  const size = { rows: Math.max(...rows) - row + 1, columns: Math.max(...columns) - left + 1 };
  return { sheet: table.area.sheet, row, column: table.area.column + left, ...size };
}

/** The first and last rows of one section of a table. */
function sectionRows({ area, hasHeader, hasTotals }: TableOutline, section: string, cell: CellAddress): number[] {
  const [top, bottom] = [area.row, area.row + area.rows - 1];
  if (section === "all") return [top, bottom];
  if (section === "headers") return hasHeader ? [top] : [];
  if (section === "totals") return hasTotals ? [bottom] : [];
  return section === "this row" ? [cell.row] : [top + Number(hasHeader), bottom - Number(hasTotals)];
}
