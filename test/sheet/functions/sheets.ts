import { CB, type Executor, inlineExecutor, type Job } from "../../../src/sheet";
import type { Cell, Matrix, TermsArguments } from "../../../src/sheet/cells";

export const BOND: Cell[][] = [
  ["Face", 1000],
  ["Issue date", 46096],
  ["Maturity", 47922],
  ["Conversion price", 62.5],
  ["Day count", "ACT/ACT"],
  ["Coupon", 0.025],
];

export const MARKET: Cell[][] = [
  ["Valuation date", 46377],
  ["Stock price", 58],
  ["Volatility", 0.35],
  ["Rate", 0.04],
  ["Credit spread", 0.025],
];

export const SOFT_CALL: Cell[][] = [
  ["From", "To", "Price", "Trigger"],
  [47197, 47922, 100, 1.3],
];

export type Overrides = Record<string, number | string | boolean | Matrix>;

/** As `more`: each label followed by its value or table. */
export function more(overrides: Overrides): Matrix[] {
  return Object.entries(overrides).flatMap(([label, value]) => [
    [[label]],
    typeof value === "object" ? value : [[value]],
  ]);
}

/** A plain coupon bond, with overrides. */
export function terms(overrides: Overrides = {}): TermsArguments {
  return [BOND, MARKET, null, null, null, null, null, more(overrides)];
}

export function price(overrides?: Overrides): Promise<number> {
  return CB.PRICE(...terms(overrides));
}

/** One measure, with an error cell thrown. */
export async function measured(name: string, overrides?: Overrides): Promise<number> {
  const [[cell]] = await CB.MEASURE([[name]], ...terms(overrides));
  if (typeof cell !== "number") throw cell;
  return cell;
}

/** An executor that copies its jobs, as a worker would, and records them. */
export function recordingExecutor(): { executor: Executor; jobs: Job[] } {
  const jobs: Job[] = [];
  const executor: Executor = (batch, signal) => {
    jobs.push(...batch);
    return inlineExecutor(structuredClone(batch), signal);
  };
  return { executor, jobs };
}

export function errorCell(code: string, message: RegExp): unknown {
  return expect.objectContaining({ name: "RefixError", code, message: expect.stringMatching(message) });
}
