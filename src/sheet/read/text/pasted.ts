import { RefixError } from "../../../contract/errors";
import { show } from "../plain";
import { parseDate } from "./date";
import { parseNumber } from "./number";

/** The most words that a date takes, as in "15 de marzo de 2031". */
const MOST_DATE_WORDS = 5;

/** The cells of a pasted table: with tabs, semicolons, bars or commas between them, or only spaces. */
export function splitPasted(text: string): string[][] {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== "");
  const separator = ["\t", ";", "|"].find((one) => text.includes(one)) ?? (isCsv(lines) ? "," : undefined);
  const rows = lines.map((line) => (separator ? splitFields(line, separator) : splitWords(line)));
  if (separator && !rows.some((row) => row.includes("$"))) return rows;
  // Filings put the currency sign in a cell of its own, and pad with empty ones: only the order of the rest counts.
  const packed = rows.map((row) => row.filter((cell) => cell !== "" && cell !== "$"));
  const axis = packed.findIndex((row) => row.filter(isValue).length > 1);
  if (axis < 0) return packed;
  if (isValue(packed[axis][0]) && packed[axis].length < packed[axis + 1]?.length) packed[axis].unshift("");
  const figures = packed[axis].length - 1;
  const short = packed.slice(axis + 1).find((row) => row.length <= figures && row.some(isValue));
  if (!short) return packed;
  const found = `the row ${show(short[0])} has ${short.length - 1} of its ${figures} figures`;
  throw new RefixError(`Make-whole table: ${found}. Type 0 for each one that is missing.`);
}

function isCsv(lines: readonly string[]): boolean {
  const fields = lines.slice(-2).map((line) => splitFields(line, ","));
  return fields.every((row) => row.length > 2 && row.every((cell) => cell === "" || cell === "-" || isValue(cell)));
}

function isValue(text: string): boolean {
  return (parseNumber(text) ?? parseDate(text)) !== undefined;
}

function splitFields(line: string, separator: string): string[] {
  const fields = (separator + line).match(new RegExp(`[${separator}](?: *"[^"]*" *|[^${separator}]*)`, "g")) ?? [];
  return fields.map((field) =>
    field
      .slice(1)
      .trim()
      .replace(/^"(.*)"$/, "$1"),
  );
}

/** Joins the words of a date, and those of a title, into one cell each. Dot leaders are dropped. */
function splitWords(line: string): string[] {
  const words = line
    .replace(/(?:\. ?){3,}|…+/g, " ")
    .split(/\s+/)
    .filter((word) => word !== "");
  const cells: string[] = [];
  let inTitle = false;
  for (let start = 0; start < words.length; start++) {
    const length = dateLength(words, start);
    const cell = words.slice(start, start + length).join(" ");
    start += length - 1;
    const isWord = /^\p{L}/u.test(cell) && !isValue(cell);
    if (isWord && inTitle) cells[cells.length - 1] += ` ${cell}`;
    else cells.push(cell);
    inTitle = isWord;
  }
  // A sentence may hold a number, as in "per $1,000 principal amount".
  return inTitle && cells.length > 1 ? [line.trim()] : cells;
}

/** How many words from `start` on spell a date with a month's name, or 1. */
function dateLength(words: readonly string[], start: number): number {
  for (let length = 2; length <= MOST_DATE_WORDS && start + length <= words.length; length++) {
    const text = words.slice(start, start + length).join(" ");
    const date = /\p{L}/u.test(text) ? parseDate(text) : undefined;
    if (date && "serial" in date) return length;
  }
  return 1;
}
