import type { Area, CellAddress, CellState, CellValue, Outline } from "../workbook";
import type { PricingCall } from "./calls";
import { clip, evaluate } from "./evaluate";
import { locate, parseExpression, type Scope } from "./references";

/** One argument of a call, with its cells as they are now. */
export interface Argument {
  /** As typed. */
  readonly text: string;
  /** Absent where the argument is typed in the formula. */
  readonly area?: Area;
  /** Null for an omitted argument. */
  readonly cells: readonly (readonly CellState[])[] | null;
}

/** A call, and the cell whose formula holds it. */
export interface PlacedCall {
  readonly address: CellAddress;
  readonly formula: string;
  readonly call: PricingCall;
}

export interface Source {
  readonly workbook: Scope["workbook"];
  readonly outline: Outline;
}

const MOST_CELLS = 2_000_000;

function scopeOf({ address, call }: PlacedCall, source: Source): Scope {
  return { ...source, cell: address, variables: call.variables };
}

/** The area behind each of a call's terms, where it has one. */
export function locateArguments(placed: PlacedCall, source: Source): Promise<(Area | undefined)[]> {
  const scope = scopeOf(placed, source);
  const areaBehind = async (text: string): Promise<Area | undefined> => locate(parseExpression(text), scope);
  // What the parser cannot follow, such as a reference to a closed workbook, refers to no cells here.
  return Promise.all(placed.call.terms.map(({ text }) => (text ? areaBehind(text).catch(() => undefined) : undefined)));
}

/** Rejects if an argument is one that only the spreadsheet can calculate. */
export async function readArguments(placed: PlacedCall, source: Source): Promise<Argument[]> {
  const areas = await locateArguments(placed, source);
  const matrices = await readAreas(
    areas.filter((area) => area !== undefined),
    source,
  );
  return Promise.all(
    placed.call.terms.map(async ({ text }, index): Promise<Argument> => {
      const area = areas[index];
      if (area) return { text, area, cells: matrices.shift() ?? null };
      return { text, cells: text ? asCells(await calculate(text, scopeOf(placed, source))) : null };
    }),
  );
}

export async function readAreas(areas: readonly Area[], { workbook, outline }: Source): Promise<CellState[][][]> {
  const clipped = areas.map((area) => clip(area, outline));
  if (clipped.reduce((cells, { rows, columns }) => cells + rows * columns, 0) > MOST_CELLS) {
    throw new Error("These ranges hold over two million cells, which is more than the pane reads. Use smaller ones.");
  }
  return workbook.read(clipped);
}

async function calculate(text: string, scope: Scope): Promise<CellValue[][]> {
  const values = await Promise.resolve(text)
    .then((typed) => evaluate(parseExpression(typed), scope))
    .catch(() => undefined);
  if (values) return values;
  throw new Error(
    `The pane cannot follow the argument ${text}. Put its result in cells of this workbook, and point the formula at them.`,
  );
}

function asCells(values: readonly CellValue[][]): CellState[][] {
  return values.map((row) => row.map((value) => ({ value, numberFormat: "General" })));
}
