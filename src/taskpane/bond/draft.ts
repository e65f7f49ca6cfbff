import { isDateFormat } from "numfmt";
import type { MakeWholeTable } from "../../contract/terms";
import { validateConvertible } from "../../contract/validate";
import { readMakeWholeTable, readValue } from "../../sheet/read";
import { dateShift } from "../dates";
import { messageOf } from "../messages";
import type { Area, CellState } from "../workbook";
import type { SheetBond } from "./load";
import { matrixOf } from "./read";
import {
  settingsOf,
  TABLE,
  VALUE_LABELS,
  withSettings,
  type SettingLabel,
  type Settings,
  type ValueLabel,
} from "./settings";

export type TableChoice =
  | { readonly kind: "none" }
  | { readonly kind: "pasted"; readonly text: string }
  | { readonly kind: "picked"; readonly area: Area; readonly cells: readonly (readonly CellState[])[] };

/** What has been entered in the pane. A field that is absent has not been touched. */
export type Draft = { readonly [Label in ValueLabel]?: string } & { readonly table?: TableChoice };

export interface CheckedDraft {
  /** The bond's settings with the draft's good entries laid over them. */
  readonly settings: Settings;
  /** The range that the table in `settings` was picked from. */
  readonly pickedTable?: Area;
  readonly errors: Readonly<Partial<Record<SettingLabel, string>>>;
}

/** Reads each entry as the same text would be read in a cell, and checks it against the bond's other terms. */
export function checkDraft(draft: Draft, bond: SheetBond): CheckedDraft {
  let { settings } = bond;
  const errors: Partial<Record<SettingLabel, string>> = {};
  const check = (label: SettingLabel, read: () => unknown): void => {
    try {
      const candidate = withSettings(bond.convertible.bond, { ...settings, [label]: read() });
      validateConvertible({ ...bond.convertible, bond: candidate });
      settings = settingsOf(candidate);
    } catch (error) {
      errors[label] = messageOf(error);
    }
  };
  const { table } = draft;
  if (table && (table.kind !== "pasted" || table.text.trim() !== "")) check(TABLE, () => readTable(table, bond));
  for (const label of VALUE_LABELS) {
    const text = draft[label];
    if (text !== undefined && (label !== "Face" || needsFace(bond, settings)))
      check(label, () => readValue(label, text));
  }
  if (needsFace(bond, settings) && settings.Face === undefined) {
    errors.Face ??= "The table counts shares per Face, which this bond does not give. Enter it, such as 1000.";
  }
  return { settings, errors, pickedTable: table?.kind === "picked" ? table.area : undefined };
}

export function needsFace(bond: SheetBond, settings: Settings): boolean {
  return settings[TABLE] !== undefined && bond.settings.Face === undefined;
}

function readTable(choice: TableChoice, { outline }: SheetBond): MakeWholeTable | undefined {
  if (choice.kind === "none") return undefined;
  if (choice.kind === "pasted") return readMakeWholeTable(choice.text);
  const asTrueDate = (cell: CellState): CellState =>
    typeof cell.value === "number" && isDateFormat(cell.numberFormat)
      ? { ...cell, value: cell.value + dateShift(outline) }
      : cell;
  return readMakeWholeTable(matrixOf(choice.cells.map((row) => row.map(asTrueDate))));
}
