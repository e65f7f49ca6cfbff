import type { IWorkbookData } from "@univerjs/presets";

/** Raise this when the stored form changes, and teach `decode` to bring every earlier version up to it. */
export const STORED_VERSION = 1;

export interface StoredWorkbook {
  /** Milliseconds since 1970. */
  savedAt: number;
  workbook: IWorkbookData;
}

export function encode({ savedAt, workbook }: StoredWorkbook): string {
  return JSON.stringify({ version: STORED_VERSION, savedAt, workbook });
}

/** The stored workbook, or a phrase that says why it cannot be read. */
export function decode(text: string): StoredWorkbook | { problem: string } {
  const damaged = { problem: "it is damaged" };
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    return damaged;
  }
  if (!isRecord(stored)) return damaged;
  const { version, savedAt, workbook } = stored;
  if (typeof version === "number" && version > STORED_VERSION) return { problem: "a newer release of Refix saved it" };
  return version === STORED_VERSION && typeof savedAt === "number" && isWorkbook(workbook)
    ? { savedAt, workbook }
    : damaged;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The grid would open a malformed workbook as an empty one, and the next save would then replace it. */
function isWorkbook(value: unknown): value is IWorkbookData {
  if (!isRecord(value)) return false;
  const { name, sheetOrder, sheets } = value;
  if (typeof name !== "string" || !Array.isArray(sheetOrder) || !isRecord(sheets)) return false;
  return (
    sheetOrder.length > 0 &&
    sheetOrder.length === Object.keys(sheets).length &&
    sheetOrder.every((id) => isSheet(sheets[id]))
  );
}

function isSheet(value: unknown): boolean {
  return isRecord(value) && typeof value.name === "string" && isTableOf(value.cellData, isRow);
}

function isRow(value: unknown): boolean {
  return isTableOf(value, isRecord);
}

function isTableOf(value: unknown, isEntry: (entry: unknown) => boolean): boolean {
  return (
    isRecord(value) &&
    Object.entries(value).every(([index, entry]) => /^\d+$/.test(index) && (entry === null || isEntry(entry)))
  );
}
