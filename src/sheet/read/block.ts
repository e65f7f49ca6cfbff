import { RefixError } from "../../contract/errors";
import { isDescriptive } from "./catalogue/index";
import { SCHEDULES } from "./catalogue/tables";
import { embeddedArea } from "./embedded";
import { type Entry, entryAt, fault, isData } from "./entry";
import type { Grid } from "./grid";
import { isEmpty, isError, type Plain, show } from "./plain";
import { keyOf } from "./text/label";
import { columnNames, type Heading, LABELS } from "./vocabulary";

/** Throws a fault, or lets the scan go on without it. */
export type Report = (error: RefixError) => void;

export function raise(error: RefixError): never {
  throw error;
}

/** What the column of values is called when a block has a header. */
const VALUE_HEADER = /^\s*(?:values?|inputs?|data|settings?|details?|entry|terms?)\W*$/i;

/** Adds every known label of a block to `entries`, with its value cell, blank or not. */
export function scanBlock(range: Grid, rank: number, entries: Entry[], report: Report = raise): void {
  if (range.height > 0) new BlockScan(runsAcross(range) ? range.turned() : range, rank, entries, report).run();
}

/** How much a cell looks like the value of the label beside it. */
function valueScore(value: Plain): number {
  if (typeof value !== "string") return value === null || value === 0 ? 1 : 3;
  return LABELS.find(value) ? 0 : isEmpty(value) ? 1 : isData(value) ? 3 : 2;
}

function runsAcross(grid: Grid): boolean {
  let lead = 0;
  for (let row = 0; row < grid.height; row++) {
    for (let column = 0; column < grid.width; column++) {
      const heading = LABELS.find(grid.at(row, column));
      if (!heading) continue;
      if (heading.field.kind === "table" && embeddedArea(heading, grid, row, column)) return false;
      if (row + 1 < grid.height) lead += valueScore(grid.at(row + 1, column));
      if (column + 1 < grid.width) lead -= valueScore(grid.at(row, column + 1));
    }
  }
  return lead > 0;
}

export function unknownLabel(text: string, where: string): RefixError {
  const nearly = LABELS.nearly(text);
  const start = `${show(text)}${where} is not a known label.`;
  if (nearly) return new RefixError(`${start} Did you mean ${nearly.label}?`);
  if (SCHEDULES.some((schedule) => columnNames(schedule).find(text))) {
    return new RefixError(`${start} Name its table before it, as in "Rate curve", or in the label, as in Call from.`);
  }
  const nearest = LABELS.nearest(text).label;
  return new RefixError(`${start} The nearest is ${nearest}. Correct it, or leave it out if no price depends on it.`);
}

class BlockScan {
  /** The tables inside the block, which the scan steps over. */
  private readonly areas: { left: number; right: number; bottom: number }[] = [];
  /** Per column: numbers less remarks that stand beyond a label's value, and the first such number. */
  private extras: Map<number, { lead: number; owner?: Entry; value?: Plain }> | undefined;
  private labelColumns: Map<number, boolean> | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly rank: number,
    private readonly entries: Entry[],
    private readonly report: Report,
  ) {}

  run(): void {
    for (let row = 0; row < this.grid.height; row++) this.scanRow(row);
    for (const { lead, owner, value = null } of this.extras?.values() ?? []) {
      if (owner && lead > 0) this.report(secondValue(owner, value));
    }
  }

  private scanRow(row: number): void {
    const { grid } = this;
    // The label or the heading that the cells further along belong to.
    let owner: Entry | string | undefined;
    for (let column = 0; column < grid.width; column++) {
      const area = this.areas.length > 0 && this.areas.find((one) => one.left === column && row < one.bottom);
      if (area) {
        column = area.right - 1;
        continue;
      }
      const value = grid.at(row, column);
      const heading = LABELS.find(value);
      if (heading && this.addArea(heading, row, column)) column--;
      else if (heading) owner = this.hasValue(heading, row, column) ? this.add(heading, row, ++column) : undefined;
      else if (isEmpty(value)) continue;
      else if (typeof value !== "string" || isData(value)) this.checkLoose(value, row, column, owner);
      else if (this.isUnknownLabel(value, row, column)) {
        if (!VALUE_HEADER.test(String(grid.at(row, ++column)))) this.report(unknownLabel(value, grid.where(row)));
      } else if (typeof owner === "object") this.checkRemark(value, column, owner);
      else owner ??= value;
    }
  }

  private add(heading: Heading, row: number, column: number): Entry {
    const entry = entryAt(heading, this.grid, row, column, this.rank);
    this.entries.push(entry);
    return entry;
  }

  private addArea(heading: Heading, row: number, column: number): boolean {
    const { kind } = heading.field;
    const area = (kind === "table" || kind === "names") && embeddedArea(heading, this.grid, row, column);
    if (!area) return false;
    this.entries.push({ ...entryAt(heading, area.grid, 0, 0, this.rank), value: true });
    this.areas.push({ left: column, right: area.right, bottom: area.bottom });
    return true;
  }

  /** A label that is followed by another is a section's heading, unless the other is a name or a note. */
  private hasValue({ field }: Heading, row: number, column: number): boolean {
    const next = this.grid.at(row, column + 1);
    if (field.kind === "table") return !isEmpty(next) && !LABELS.find(next) && !VALUE_HEADER.test(String(next));
    if (!LABELS.find(next)) return true;
    return field.kind === "text" && !isData(this.grid.at(row, column + 2)) && !this.holdsLabels(column + 1);
  }

  private isUnknownLabel(text: string, row: number, column: number): boolean {
    const next = this.grid.at(row, column + 1);
    if (isEmpty(next) || LABELS.find(next)) return false;
    return isData(next) || this.holdsLabels(column) || LABELS.nearly(text) !== undefined || this.grid.width === 2;
  }

  /** Whether at least one of a column's labels has a value that a price depends on. */
  private holdsLabels(column: number): boolean {
    const { grid } = this;
    let holds = (this.labelColumns ??= new Map()).get(column);
    for (let row = 0; holds === undefined && row < grid.height; row++) {
      const field = LABELS.find(grid.at(row, column))?.field;
      if (field && !isDescriptive(field) && !isEmpty(grid.at(row, column + 1))) holds = true;
    }
    this.labelColumns.set(column, holds ?? false);
    return holds ?? false;
  }

  /** A number or a date that is not in a label's value cell. */
  private checkLoose(value: Plain, row: number, column: number, owner: Entry | string | undefined): void {
    const { grid } = this;
    if (typeof owner === "object") {
      if (isEmpty(owner.value)) this.report(beyondBlank(owner, value));
      else if (owner.heading.field.cellOf) this.report(secondValue(owner, value));
      else if (owner.heading.field.kind !== "text") this.tally(column, 1, owner, value);
    } else if (owner !== undefined) this.report(unknownLabel(owner, grid.where(row)));
    // Line numbers may stand before the labels.
    else if (typeof grid.at(row, column + 1) !== "string" || isEmpty(grid.at(row, column + 1))) {
      this.report(new RefixError(`${show(value)}${grid.where(row)} has no label. Put its label before it.`));
    }
  }

  private checkRemark(text: string, column: number, owner: Entry): void {
    const { choices, kind } = owner.heading.field;
    const names = choices ? [...choices].flat(2) : kind === "flag" ? ["TRUE", "Yes"] : [];
    const isValue = isEmpty(owner.value) && (isError(text) || names.some((name) => keyOf(`${name}`) === keyOf(text)));
    if (isValue && kind !== "text") this.report(beyondBlank(owner, text));
    else this.tally(column, -1);
  }

  private tally(column: number, step: number, owner?: Entry, value?: Plain): void {
    const extra = (this.extras ??= new Map()).get(column);
    this.extras.set(column, {
      lead: (extra?.lead ?? 0) + step,
      owner: extra?.owner ?? owner,
      value: extra?.value ?? value,
    });
  }
}

function beyondBlank(owner: Entry, value: Plain): RefixError {
  return fault({ ...owner, value: null }, `, but ${show(value)} stands beyond it. Put the value next to its label.`);
}

function secondValue(owner: Entry, value: Plain): RefixError {
  const advice = owner.heading.field.cellOf ? "Give several rows as a table" : "For several bonds use CB.BOOK";
  return fault(owner, `, with a second value ${show(value)} beyond it. A label takes one value. ${advice}.`);
}
