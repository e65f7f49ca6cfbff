import { describeArea } from "./addresses";
import type { CellAddress } from "./workbook";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** "1 formula", "3 formulas". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const MOST_LISTED = 4;

/** "A1, B1, C1, Desk!C1 and 4 more". */
export function listed(cells: readonly CellAddress[], fromSheet: string): string {
  const names = [...new Set(cells.map((cell) => describeArea(cell, fromSheet)))];
  const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return names.slice(0, MOST_LISTED).join(", ") + rest;
}
