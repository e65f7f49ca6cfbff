import { formatNumber } from "../../contract/format";
import { locateBook, locateLabels } from "../../sheet/read";
import { areaOf, covers } from "../addresses";
import { addressOf, type SheetBond } from "../bond/load";
import { slotOf, termsOf, type Slot } from "../bond/read";
import { textOf, type Settings, type ValueLabel } from "../bond/settings";
import { literal } from "../formulas/rewrite";
import { listed } from "../messages";
import type { CellAddress } from "../workbook";
import { entryOf, keepingFormat, type Entry } from "./entries";
import type { Sketch } from "./sketch";
import { wouldRead } from "./trial";

/** "Notice days to 30". */
export function describeSetting(label: ValueLabel, settings: Settings): string {
  return `${label} to ${textOf(label, settings) || "none"}`;
}

/** The cells that may hold a label's value for this bond, the best first. The value may be blank. */
export function slotsOf(label: string, bond: SheetBond): Slot[] {
  const terms = termsOf(bond.args, bond.outline);
  const given = bond.given.get(label);
  if (!bond.placed.call.isBook) {
    const places = [
      given,
      ...locateLabels(terms)
        .filter((place) => place.label === label)
        .reverse(),
    ];
    return places.flatMap((place) => (place ? slotOf(place) : []));
  }
  const layout = locateBook(terms[0]);
  const [line, field] = [bond.rows[bond.index].row, layout?.labels.get(label)];
  const inRow =
    field === undefined ? [] : [layout?.across ? { row: field, column: line } : { row: line, column: field }];
  return [...inRow.map((cell) => ({ term: 0, ...cell })), ...(given ? [slotOf(given)] : [])];
}

/** Sets a label where it stands. Returns false if it stands nowhere, or only where it must not be written. */
export async function setInPlace(label: ValueLabel, settings: Settings, sketch: Sketch): Promise<boolean> {
  const { bond } = sketch;
  const wanted = { ...bond.settings, [label]: settings[label] };
  const obstacles = new Set<string>();
  for (const slot of slotsOf(label, bond)) {
    const address = addressOf(slot, bond.args);
    const obstacle = await obstacleAt(slot, sketch);
    const entry = spellings(entryOf(label, settings, bond.outline)).find(
      ({ value }) => !obstacle && !isDoubtfulZero(label, slot, value, bond) && wouldRead(wanted, slot, value, bond),
    );
    if (entry) {
      set(slot, entry, describeSetting(label, settings), sketch);
      return true;
    }
    if (address) obstacles.add(`Leave ${sketch.describe(address)} as it is${obstacle ? `, since ${obstacle}` : ""}.`);
  }
  if (obstacles.size > 0) sketch.steps.push(`${[...obstacles].join(" ")} The new ${label} overrides it.`);
  return false;
}

async function obstacleAt(slot: Slot, sketch: Sketch): Promise<string | undefined> {
  const { cells, text } = sketch.bond.args[slot.term];
  const address = addressOf(slot, sketch.bond.args);
  const cell = cells?.[slot.row]?.[slot.column];
  if (!cell) return "it is outside the formula's range";
  if (!address) return /^(?:[\d.]+%?|"[^"]*"|TRUE|FALSE)$/i.test(text) ? undefined : "it is calculated";
  if (cell.formula !== undefined || (await sketch.workbook.spillAround(address))) return "it is a formula";
  const isOwnRow = sketch.bond.placed.call.isBook && slot.term === 0;
  return !isOwnRow && sketch.isShared(areaOf(address)) ? "other bonds read it too" : undefined;
}

/** Under a label such as "Make-whole shares (%)", the number is typed in that unit. */
function spellings(entry: Entry): Entry[] {
  const { value, numberFormat } = entry;
  if (typeof value !== "number" || !numberFormat?.endsWith("%")) return [entry];
  return [
    entry,
    ...[100, 10_000].map((scale) => ({ value: Number(formatNumber(value * scale, 13)), numberFormat: "General" })),
  ];
}

/** Excel may pass a blank as 0, so a 0 in a book's row cannot be trusted to override the market's value. */
function isDoubtfulZero(label: ValueLabel, slot: Slot, value: Entry["value"], bond: SheetBond): boolean {
  if (!bond.placed.call.isBook || slot.term !== 0 || value !== 0) return false;
  const [, market] = termsOf(bond.args, bond.outline);
  return locateLabels([[], market]).some((place) => place.label === label);
}

function set(slot: Slot, entry: Entry, description: string, sketch: Sketch): void {
  const address = addressOf(slot, sketch.bond.args);
  if (!address) {
    sketch.replace(slot.term, literal(entry.value ?? ""));
    sketch.steps.push(`Set ${description}, where the formula has it.`);
    return;
  }
  sketch.edits.push({ address, ...keepingFormat(entry, sketch.bond.args[slot.term].cells?.[slot.row][slot.column]) });
  sketch.steps.push(`Set ${description} in ${sketch.describe(address)}.${describeUnmoved(address, sketch)}`);
}

function describeUnmoved(address: CellAddress, { survey, sheet }: Sketch): string {
  const unmoved = survey.own.filter(({ areas }) => !areas.some((area) => area && covers(area, address)));
  return unmoved.length === 0
    ? ""
    : ` It is not read by ${listed(
        unmoved.map((each) => each.address),
        sheet,
      )}.`;
}
