import { RefixError } from "../../contract/errors";
import type { TermsArguments } from "../cells";
import { scanMore, scanSchedules, tableOf } from "./arguments";
import { assemble } from "./assemble";
import { scanBlock } from "./block";
import { type BondTable, findBondTable, passedOverNotes, showsBlanks } from "./bondTable";
import { BookSources, type Source } from "./bookSources";
import { idKey, KEY_LABELS } from "./byId";
import { isDescriptive } from "./catalogue/index";
import { Conventions } from "./conventions";
import { describe, type Entry, entryAt, fault, isData, OWN, SHARED } from "./entry";
import { GivenTerms } from "./givenTerms";
import { gridOf } from "./grid";
import { isEmpty, isError, isZero, show } from "./plain";
import type { Book, BookRow, ReadOptions } from "./types";
import { valueOf } from "./values";

/** What the rows of one book have in common. */
interface Setting {
  readonly bonds: BondTable;
  readonly conventions: Conventions;
  readonly market: readonly Source[];
  readonly later: readonly Source[];
  /** Whether a 0 in a row is known not to be a blank. */
  readonly zeroIsTyped: boolean;
  /** Whether a bond without coupon rows has been forgotten, as nothing else can give its coupon. */
  readonly needsCouponRows: boolean;
}

/** Reads a bond from each row. A fault in one row stays in that row: only one of the whole book is thrown. */
export function readBook(args: TermsArguments, options: ReadOptions = {}): Book {
  const bonds = findBondTable(gridOf(args[0], "bonds"));
  if (!bonds) throw new RefixError("bonds has no header of labels. Start it with a row such as ID, Maturity, Coupon.");
  const passedOver = passedOverNotes(bonds);
  const sources = new BookSources(bonds);
  const shared = titleTerms(bonds);
  scanBlock(gridOf(args[1], "market"), SHARED, shared);
  const entries: Entry[] = [];
  const blocks: { rank: number; source: Source }[] = [];
  scanSchedules(args, entries);
  scanMore(args[7], entries, undefined, (grid, rank) => {
    const source = sources.fromBlock(grid, rank);
    if (source) blocks.push({ rank, source });
    else scanBlock(grid, rank, entries);
  });
  const later = [...entries.map((entry) => ({ rank: entry.rank, source: sources.fromEntry(entry) })), ...blocks];
  const all = [...shared, ...entries];
  const setting: Setting = {
    bonds,
    conventions: new Conventions(args, true, options),
    market: shared.map((entry) => sources.fromEntry(entry)),
    later: later.sort((first, second) => first.rank - second.rank).map(({ source }) => source),
    zeroIsTyped: Boolean(options.fromFile) || showsBlanks(bonds),
    needsCouponRows: !sources.column(["Coupon"]) && all.some(isCouponTable),
  };
  return { rows: readRows(setting), measures: readNames(all), notes: [...passedOver, ...sources.notes] };
}

/** Terms above the header, such as a valuation date, hold for every bond. */
function titleTerms({ grid, header }: BondTable): Entry[] {
  const entries: Entry[] = [];
  const above = grid.part(0, 0, header, grid.width);
  scanBlock(above, SHARED, entries, () => undefined);
  return entries.filter(({ heading, value }) => isData(value) && !isDescriptive(heading.field));
}

function isCouponTable(entry: Entry): boolean {
  return entry.heading.field.label === "Coupons" && tableOf(entry, true).rows.length > 0;
}

function readNames(entries: readonly Entry[]): string[] | undefined {
  const grid = entries.filter(({ heading }) => heading.field.kind === "names").pop()?.grid;
  if (!grid) return undefined;
  const names = grid
    .filledRows()
    .flatMap((row) => Array.from({ length: grid.width }, (_, index) => grid.at(row, index)));
  const split = names.filter((name) => !isEmpty(name)).flatMap((name) => String(name).split(/[,;]/));
  const trimmed = split.map((name) => name.trim()).filter((name) => name !== "");
  return trimmed.length > 0 ? trimmed : undefined;
}

function readRows(setting: Setting): BookRow[] {
  const { grid, rows, columns } = setting.bonds;
  const idColumns = KEY_LABELS.flatMap((label) => columns.filter(({ heading }) => heading.field.label === label));
  const ids = rows.map((row) => {
    const id = idColumns.map(({ index }) => grid.at(row, index)).find((value) => !isEmpty(value) && !isError(value));
    if (typeof id === "string") return id.trim();
    return typeof id === "number" && Number.isFinite(id) ? id : `Row ${grid.line(row) + 1}`;
  });
  const counts = new Map<string, number>();
  const keys = ids.map(idKey);
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return rows.map((row, index) => {
    const count = counts.get(keys[index]) ?? 1;
    const notes = count > 1 ? [`${count} bonds have this ID.`] : [];
    try {
      return { id: ids[index], row: grid.line(row), notes, reading: assemble(gather(setting, row)) };
    } catch (error) {
      if (!(error instanceof RefixError)) throw error;
      return { id: ids[index], row: grid.line(row), notes, error };
    }
  });
}

function gather(setting: Setting, row: number): GivenTerms {
  const { grid, columns } = setting.bonds;
  const terms = new GivenTerms(setting.conventions);
  for (const source of setting.market) source(terms, row);
  const doubtful: [Entry, Entry][] = [];
  for (const { heading, index } of columns) {
    const entry = entryAt(heading, grid, row, index, OWN);
    if (heading.field.kind === "table") {
      terms.putTable(entry, tableOf(entry, true));
      continue;
    }
    const { label } = heading.field;
    const common = isZero(entry.value) ? (terms.entries.get(label) ?? terms.entries.get(`${label} curve`)) : undefined;
    if (common?.rank !== SHARED || isDescriptive(heading.field)) terms.put(entry);
    else if (setting.zeroIsTyped || typeof entry.value === "string") terms.put(entry, true);
    else if (heading.field.zero === "zero" && valueOf(common, setting.conventions)) doubtful.push([entry, common]);
  }
  for (const source of setting.later) source(terms, row);
  for (const [entry, common] of doubtful) {
    if (terms.entries.get(common.heading.field.label) === common) throw zeroOrBlank(entry, common);
  }
  if (setting.needsCouponRows && !terms.entries.has("Coupons") && !terms.entries.has("Coupon")) {
    throw new RefixError(
      `The bond${grid.where(row)} has no rows in coupons. Check its ID, or add a Coupon column, with 0 for no coupon.`,
    );
  }
  return terms;
}

function zeroOrBlank(entry: Entry, common: Entry): RefixError {
  const zero = { rate: "the text '0%", flag: "FALSE" }[entry.heading.field.kind as string] ?? "the text '0";
  const cause = ` or blank, which Excel passes alike, and ${describe(common)} is ${common.table ? "given" : show(common.value)}.`;
  return fault(entry, `${cause} Type ${zero} for zero, or N.A. to take the market's.`);
}
