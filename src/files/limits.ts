import { RefixError } from "../contract/errors";

const MEGABYTE = 1024 * 1024;
const MAX_FILE_BYTES = 100 * MEGABYTE;
const MAX_UNPACKED_BYTES = 400 * MEGABYTE;
const MAX_CELLS = 10_000_000;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) {
    const size = Math.ceil(bytes / MEGABYTE);
    throw new RefixError(`the file is ${size} MB, and the limit is ${MAX_FILE_BYTES / MEGABYTE} MB. Split the book.`);
  }
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes > MAX_UNPACKED_BYTES) {
    throw new RefixError(
      `the workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / MEGABYTE} MB. Copy the book to a new workbook.`,
    );
  }
}

export function checkSheetSize(name: string, rows: number, columns: number): void {
  if (rows * columns > MAX_CELLS) {
    const count = (value: number): string => value.toLocaleString("en-US");
    throw new RefixError(
      `sheet "${name}" spans ${count(rows)} rows and ${count(columns)} columns, and the limit is ${count(MAX_CELLS)} cells. ` +
        "Delete any stray cells far below or to the right of the data.",
    );
  }
}
