import { CB, FUNCTIONS } from "../../src/sheet";
import type { Cell, Matrix } from "../../src/sheet/cells";

function literal(text: string): Cell {
  return text !== "" && Number.isFinite(Number(text)) ? Number(text) : text.replace(/^"|"$/g, "");
}

/** The cells of a page's tables that are laid out as a sheet: lettered columns and numbered rows. */
export function sheetIn(page: string): Cell[][] {
  const sheet: Cell[][] = [];
  for (const [, number, cells] of page.matchAll(/^\| (\d+) +\|(.*)\|$/gm)) {
    sheet[Number(number) - 1] = cells.split("|").map((cell) => literal(cell.trim()));
  }
  return sheet;
}

function argument(text: string, sheet: Cell[][]): Matrix | null {
  if (text === "") return null;
  if (text.startsWith("{"))
    return text
      .slice(1, -1)
      .split(";")
      .map((row) => row.split(",").map(literal));
  const range = /^([A-Z])(\d+):([A-Z])(\d+)$/.exec(text);
  if (!range) return [[literal(text)]];
  const [left, right] = [range[1], range[3]].map((letter) => letter.charCodeAt(0) - "A".charCodeAt(0));
  return sheet.slice(Number(range[2]) - 1, Number(range[4])).map((row) => row.slice(left, right + 1));
}

/** Calculates one CB formula whose arguments are ranges and constants. An error comes back as its one cell. */
export async function calculate(formula: string, sheet: Cell[][]): Promise<Matrix> {
  const [, name, list] = /^=CB\.(\w+)\((.*)\)$/.exec(formula)!;
  const described = FUNCTIONS.find((one) => one.name === name)!;
  const given = [...`${list},`.matchAll(/ *(\{[^}]*\}|"[^"]*"|[^,]*),/g)].map(([, text]) => argument(text, sheet));
  const fixed = described.arguments.slice(0, -1).map((_, index) => given[index] ?? null);
  const call = CB[described.name] as (...args: unknown[]) => Promise<number | Matrix>;
  const result = await call(...fixed, given.slice(fixed.length)).catch((error: Error) => [[error]]);
  return typeof result === "number" ? [[result]] : result;
}
