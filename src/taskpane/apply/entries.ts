import { isDateFormat, isPercentFormat, isTextFormat } from "numfmt";
import type { MakeWholeTable, When } from "../../contract/terms";
import type { Settings, ValueLabel } from "../bond/settings";
import { dateShift } from "../dates";
import { FORMATS } from "../examples/look";
import type { CellState, Outline } from "../workbook";

/** What goes into one cell. */
export interface Entry {
  readonly value: number | string | boolean | null;
  readonly numberFormat?: string;
}

/** Never a blank, which would let an earlier value of the label back into force. */
const SWITCHED_OFF: Partial<Record<ValueLabel, Entry["value"]>> = {
  "Make-whole coupons": false,
  "Make-whole until": "None",
};

export function plain(value: Entry["value"]): Entry {
  return { value, numberFormat: "General" };
}

export function entryOf(label: ValueLabel, settings: Settings, outline: Outline): Entry {
  const value = settings[label];
  if (value === undefined) return plain(SWITCHED_OFF[label] ?? 0);
  if (typeof value === "object") return dateEntry(value, outline);
  return label === "Make-whole shares" ? { value, numberFormat: FORMATS.finePercent } : plain(value);
}

/** As a prospectus prints it. In a book, each row starts with the bond's ID. */
export function tableEntries(table: MakeWholeTable, outline: Outline, id?: string | number): Entry[][] {
  const rows = [
    [plain("Date"), ...table.stockPrices.map(plain)],
    ...table.dates.map((date, index) => [dateEntry(date, outline), ...table.shares[index].map(plain)]),
  ];
  return id === undefined ? rows : rows.map((row, index) => [plain(index === 0 ? "ID" : id), ...row]);
}

function dateEntry(when: When, outline: Outline): Entry {
  if ("serial" in when) return { value: when.serial - dateShift(outline), numberFormat: FORMATS.date };
  // In a date's cell, 0 is a blank.
  return plain(when.years === 0 ? "0D" : when.years);
}

/** For a cell in use. It keeps its own format, unless that would show a number as a date, say, or hold it as text. */
export function keepingFormat(entry: Entry, cell: CellState | undefined): Entry {
  const suits = cell && (typeof entry.value !== "number" || kindOf(cell.numberFormat) === kindOf(entry.numberFormat));
  return suits ? { value: entry.value } : entry;
}

function kindOf(format = "General"): string {
  return [isDateFormat(format), isPercentFormat(format), isTextFormat(format)].join();
}
