import type { Convertible } from "../../contract/terms";
import { validateConvertible } from "../../contract/validate";
import type { BookRow, Reading } from "../../sheet/read";
import { describeArea, offset } from "../addresses";
import { readArguments, type Argument, type PlacedCall, type Source } from "../formulas/arguments";
import type { CellAddress, Outline } from "../workbook";
import { readingOf, readRows, slotOf, termsOf, type Slot } from "./read";
import { settingsOf, type Settings } from "./settings";

/** The bond that the pane shows, and where its terms stand. */
export interface SheetBond {
  /** The same for every formula of the bond. */
  readonly key: string;
  readonly title: string;
  readonly placed: PlacedCall;
  readonly args: readonly Argument[];
  readonly outline: Outline;
  /** All that the call prices, of which this bond is the one at `index`. */
  readonly rows: readonly BookRow[];
  readonly index: number;
  readonly convertible: Convertible;
  readonly given: Reading["given"];
  readonly settings: Settings;
  /** What makes it this bond: a formula that reads all of these prices it too. Each is a cell, or an argument's text. */
  readonly identity: readonly (CellAddress | string)[];
}

/** Chooses a bond among the rows of a book, or throws what to select instead. */
export type ChooseRow = (rows: readonly BookRow[], args: readonly Argument[]) => number;

const IDENTITY_LABELS = ["Maturity", "Conversion price", "Conversion ratio"];

/** Rejects, in the reader's words, if the bond cannot be priced as it stands. */
export async function loadBond(placed: PlacedCall, source: Source, choose: ChooseRow): Promise<SheetBond> {
  const { outline } = source;
  const args = await readArguments(placed, source);
  const rows = readRows(termsOf(args, outline), placed.call.isBook);
  const index = placed.call.isBook ? choose(rows, args) : 0;
  const { convertible, descriptive, given } = readingOf(rows[index]);
  validateConvertible(convertible);

  const identity = [...IDENTITY_LABELS, "ID"]
    .flatMap((label) => (label !== "ID" || placed.call.isBook ? (given.get(label) ?? []) : []))
    .map(slotOf)
    .map((slot) => addressOf(slot, args) ?? args[slot.term].text);
  const key = [
    rows[index].id,
    ...identity.map((mark) => (typeof mark === "string" ? mark : describeArea(mark))),
  ].join();
  const name = descriptive.Name ?? descriptive.ID ?? descriptive.ISIN ?? descriptive.Ticker ?? descriptive.Issuer;
  const title = String(name ?? (rows[index].id || `The bond in ${args[0].area ? args[0].text : "this formula"}`));
  const settings = settingsOf(convertible.bond);
  return { key, title, placed, args, outline, rows, index, convertible, given, settings, identity };
}

/** Undefined where the argument is typed in the formula. */
export function addressOf({ term, row, column }: Slot, args: readonly Argument[]): CellAddress | undefined {
  const area = args[term]?.area;
  return area && offset(area, row, column);
}
