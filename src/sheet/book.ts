import { RefixError } from "../contract/errors";
import { LIMITS } from "../contract/limits";
import type { MeasureName } from "../measures/catalogue";
import type { ResultCell, ResultMatrix, TermsArguments } from "./cells";
import { type Executor, type Failure, type JobResult, type Outcome, toCell, toError, toFailure } from "./job";
import { findMeasure, unknownMeasure } from "./names";
import { type BookRow, findField, readBook, type ReadOptions } from "./read";
import { isDescriptive } from "./read/catalogue";
import { solverOf } from "./solver";

export const DEFAULT_COLUMNS: readonly string[] = [
  "ID",
  "Price",
  "Market price",
  "Cheapness",
  "Parity",
  "Premium",
  "Bond floor",
  "Delta",
  "Gamma",
  "Vega",
  "Implied volatility",
  "Notes",
];

export interface BookFailure {
  readonly id: string | number;
  /** The bond's row in `table`, whose header is row 0. */
  readonly row: number;
  readonly message: string;
}

export interface PricedBook {
  /** What CB.BOOK returns: a header, then a row for each bond. */
  readonly table: ResultMatrix;
  /** The bonds that could not be priced. A measure with no value, such as an implied volatility, is not a failure. */
  readonly failures: readonly BookFailure[];
  /** About the book as a whole. They also stand in the first bond's Notes. */
  readonly notes: readonly string[];
}

/** A measure, or a descriptive label. */
interface Column {
  readonly heading: string;
  readonly measure?: MeasureName;
}

export async function priceBook(
  args: TermsArguments,
  executor: Executor,
  options?: ReadOptions,
  signal?: AbortSignal,
): Promise<PricedBook> {
  const { rows, notes, measures: names } = readBook(args, options);
  const columns = readColumns(names?.length ? names : DEFAULT_COLUMNS);
  // Rows of a table that match no bond must not go unreported.
  if (notes.length > 0 && !columns.some(({ heading }) => heading === "Notes")) columns.push({ heading: "Notes" });
  const measures = [...new Set(columns.flatMap(({ measure }) => measure ?? []))];
  const jobs = rows.flatMap((row) => ("reading" in row ? { convertible: row.reading.convertible, measures } : []));
  const results = await solverOf(executor).many(jobs, signal);

  const failures: BookFailure[] = [];
  let next = 0;
  const body = rows.map((row, index) => {
    const result = "reading" in row ? results[next++] : toFailure(row.error);
    if (!("rows" in result)) failures.push({ id: row.id, row: index + 1, message: result.message });
    return bondRow(row, result, columns, measures, index === 0 ? notes : []);
  });
  return { table: [columns.map(({ heading }) => heading), ...body], failures, notes };
}

function readColumns(names: readonly string[]): Column[] {
  if (names.length > LIMITS.names) {
    throw new RefixError(`Measures has ${names.length} names, and the limit is ${LIMITS.names}. Give fewer.`);
  }
  return names.map((name) => {
    const measure = findMeasure(name);
    if (measure) return { heading: measure, measure };
    const field = findField(name);
    if (field && isDescriptive(field)) return { heading: field.label };
    throw unknownMeasure("Measures", name);
  });
}

function isFault(outcome: Outcome): outcome is Failure {
  return typeof outcome !== "number" && !outcome.notApplicable;
}

function bondRow(
  row: BookRow,
  result: JobResult,
  columns: readonly Column[],
  measures: readonly MeasureName[],
  bookNotes: readonly string[],
): ResultCell[] {
  const outcomes = "rows" in result ? result.rows[0] : [result];
  const rowError = "rows" in result ? undefined : toError(result);
  return columns.map(({ heading, measure }): ResultCell => {
    if (measure) {
      const outcome = outcomes[measures.indexOf(measure)];
      return rowError ?? (typeof outcome === "number" || isFault(outcome) ? toCell(outcome) : "");
    }
    if (heading === "ID") return row.id;
    if (heading !== "Notes") return ("reading" in row ? row.reading.descriptive[heading] : undefined) ?? "";
    return [...outcomes.filter(isFault).map(({ message }) => message), ...row.notes, ...bookNotes].join(" ");
  });
}
