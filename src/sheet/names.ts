import { closest } from "fastest-levenshtein";
import { RefixError } from "../contract/errors";
import { formatCount } from "../contract/format";
import { LIMITS } from "../contract/limits";
import { type MeasureName, MEASURES } from "../measures/catalogue";
import type { Cell, Matrix } from "./cells";
import { isBlank, plainValue } from "./read";

function spelling(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const BY_SPELLING = new Map(
  MEASURES.flatMap(({ name, synonyms }) => [name, ...synonyms].map((text) => [spelling(text), name] as const)),
);

/** Enough of a cell to recognise it by in a message. */
export function quoted(cell: Cell): string {
  const text = String(plainValue(cell) ?? "");
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

export function findMeasure(cell: Cell): MeasureName | undefined {
  return BY_SPELLING.get(spelling(String(plainValue(cell))));
}

export function unknownMeasure(argument: string, cell: Cell): RefixError {
  const nearest = BY_SPELLING.get(closest(spelling(quoted(cell)), [...BY_SPELLING.keys()]));
  return new RefixError(
    `${argument}: ${quoted(cell)} is not a measure. The nearest is ${nearest}; CB.REPORT lists them.`,
  );
}

/** A range with every row the same length. A caller in code may pass a lone value or a flat list. */
export function rectangle(argument: string, range: Matrix | Cell, mostCells: number): Cell[][] {
  const rows: Matrix = Array.isArray(range) ? range : [range];
  const lines = Array.from(rows, (row): readonly Cell[] => (Array.isArray(row) ? row : [row]));
  const width = lines.reduce((widest, line) => Math.max(widest, line.length), 0);
  if (width * lines.length > mostCells) {
    const size = formatCount(width * lines.length);
    throw new RefixError(`${argument} has ${size} cells, and the limit is ${formatCount(mostCells)}. Select fewer.`);
  }
  return lines.map((line) => Array.from({ length: width }, (_, column) => line[column]));
}

/** A measure for each cell of `names`, in its shape: an error for an unknown name, and "" for a blank. */
export function readNames(names: Matrix): (MeasureName | RefixError | "")[][] {
  const read = rectangle("names", names, LIMITS.names).map((row) =>
    row.map((cell) => (isBlank(plainValue(cell)) ? "" : (findMeasure(cell) ?? unknownMeasure("names", cell)))),
  );
  const cells = read.flat().filter((name) => name !== "");
  if (cells.some((name) => typeof name === "string")) return read;
  throw cells[0] ?? new RefixError('names is blank. Give the name of a measure, such as "Price".');
}
