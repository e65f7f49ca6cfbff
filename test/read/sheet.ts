import { RefixError } from "../../src/contract/errors";
import type { Convertible } from "../../src/contract/terms";
import type { Cell, Matrix, OptionalRange, TermsArguments } from "../../src/sheet/cells";
import { readTerms } from "../../src/sheet/read";

export interface Sheet {
  bond?: Matrix;
  market?: OptionalRange;
  coupons?: OptionalRange;
  dividends?: OptionalRange;
  resets?: OptionalRange;
  calls?: OptionalRange;
  puts?: OptionalRange;
  more?: readonly OptionalRange[] | null;
}

export const BOND: Cell[][] = [
  ["Face", 1000],
  ["Maturity", 47922],
  ["Conversion price", 62.5],
  ["Coupon", 0.025],
];

export const MARKET: Cell[][] = [
  ["Valuation date", 46377],
  ["Stock price", 58],
  ["Volatility", 0.35],
  ["Rate", 0.04],
];

export function argumentsOf(sheet: Sheet): TermsArguments {
  const { bond = BOND, market = MARKET, coupons, dividends, resets, calls, puts, more } = sheet;
  return [bond, market, coupons, dividends, resets, calls, puts, more];
}

/** The plain bond above, with any of its ranges replaced. */
export function read(sheet: Sheet = {}): Convertible {
  return readTerms(argumentsOf(sheet)).convertible;
}

/** The plain bond with one more row, which takes the place of the row labelled `replaces`. */
export function withRow(row: Cell[], replaces = row[0]): Sheet {
  const others = (rows: Cell[][]) => rows.filter(([label]) => label !== replaces);
  return { bond: [...others(BOND), row], market: others(MARKET) };
}

/** Labels and values as Excel passes them in `more`. */
export function more(...items: (Cell | Matrix)[]): Matrix[] {
  return items.map((item) => (Array.isArray(item) ? (item as Matrix) : [[item]]));
}

export function transpose(cells: Matrix): Cell[][] {
  const width = Math.max(...cells.map((row) => row.length));
  return Array.from({ length: width }, (_, column) => cells.map((row) => row[column] ?? null));
}

/** The serial of an ISO date, by JavaScript's own calendar. */
export function day(iso: string): { serial: number } {
  return { serial: Date.parse(iso) / 86_400_000 + 25_569 };
}

/** The message of the RefixError that `action` must throw. */
export function messageOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (!(error instanceof RefixError)) throw error;
    expect(error.message.length).toBeLessThan(256);
    return error.message;
  }
  throw new Error("It was not refused.");
}

export function refusal(sheet: Sheet): string {
  return messageOf(() => read(sheet));
}
