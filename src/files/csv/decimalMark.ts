import type { DecimalMark } from "../workbook";

const NUMBER = /^[^\d.,]{0,4}(\d[\d.,'’\s]*\d)\s*(?:%|bps?|\p{Sc})?$/iu;
const GROUPED = { ".": /^\d{1,3}(?:,\d{2,3})*,\d{3}\.\d+$/, ",": /^\d{1,3}(?:\.\d{3})+,\d+$/ };

/** The digits and marks of a cell that is a number, with or without a sign, currency or unit. */
function digitsOf(text: string): string | undefined {
  const trimmed = text.trim();
  return /^\p{L}/u.test(trimmed) ? undefined : NUMBER.exec(trimmed)?.[1].replace(/['’\s]/g, "");
}

/** "2,5" and "1.234,5" prove a decimal comma. "2,500" and "15.03.2027" prove nothing. */
function markProvedBy(text: string): DecimalMark | undefined {
  const digits = digitsOf(text);
  if (digits === undefined) return undefined;
  if (GROUPED["."].test(digits)) return ".";
  if (GROUPED[","].test(digits)) return ",";
  if (!/^\d+[.,]\d+$/.test(digits) || /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return undefined;
  return digits.includes(",") ? "," : ".";
}

/** Every decimal mark that some cell proves. */
export function provedMarks(rows: readonly (readonly string[])[]): DecimalMark[] {
  const marks = new Set<DecimalMark | undefined>();
  for (const row of rows) for (const text of row) marks.add(markProvedBy(text));
  return [...marks].filter((mark) => mark !== undefined);
}

/** Respells a number from a file with decimal commas, so that it can stand beside files with decimal points. */
export function withDecimalPoint(text: string): string {
  if (!/^(?:\d+|\d{1,3}(?:\.\d{3})+)(?:,\d+)?$/.test(digitsOf(text) ?? "")) return text;
  return text.replace(/[.,]/g, (mark) => (mark === "," ? "." : ","));
}
