import { RefixError } from "../../contract/errors";
import { formatCount } from "../../contract/format";
import { beyondBlank, isAlike, remarkFault, secondValue } from "./beyond";
import { isDescriptive } from "./catalogue/index";
import { isCalendarDate } from "./columns";
import { runsAcross } from "./direction";
import { embeddedArea } from "./embedded";
import { type Entry, entryAt, isData } from "./entry";
import type { Grid } from "./grid";
import { isEmpty, type Plain, show } from "./plain";
import { choiceOf } from "./values";
import { type Heading, LABELS, unknownLabel } from "./vocabulary";

/** Throws a fault, or lets the scan go on without it. */
export type Report = (error: RefixError) => void;

export function raise(error: RefixError): never {
  throw error;
}

/** What the column of values is called when a block has a header. */
const VALUE_HEADER = /^\s*(?:values?|inputs?|data|settings?|details?|entry|terms?)\W*$/i;

const MOST_LOOSE_CELLS = 2_000;

/** Adds every known label of a block to `entries`, with its value cell, blank or not. */
export function scanBlock(range: Grid, rank: number, entries: Entry[], report: Report = raise): void {
  if (range.height > 0) new BlockScan(runsAcross(range) ? range.turned() : range, rank, entries, report).run();
}

class BlockScan {
  /** The tables inside the block, which the scan steps over. */
  private readonly areas: { left: number; right: number; bottom: number }[] = [];
  /** Per column: numbers less remarks that stand beyond a label's value, and the first such number. */
  private extras: Map<number, { lead: number; owner?: Entry; value?: Plain }> | undefined;
  /** Cells that are neither a label nor its value. */
  private loose = 0;
  private labelColumns: Map<number, boolean> | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly rank: number,
    private readonly entries: Entry[],
    private readonly report: Report,
  ) {}

  run(): void {
    for (let row = 0; row < this.grid.height; row++) {
      this.scanRow(row);
      if (this.loose <= MOST_LOOSE_CELLS) continue;
      const start = `The block${this.grid.where()} has over ${formatCount(MOST_LOOSE_CELLS)} cells beside its labels`;
      return this.report(new RefixError(`${start}. Select one bond's terms, or use CB.BOOK for many.`));
    }
    for (const { lead, owner, value = null } of this.extras?.values() ?? []) {
      if (owner && lead > 0) this.report(secondValue(owner, value));
    }
  }

  private scanRow(row: number): void {
    const { grid } = this;
    // The label or the heading that the cells further along belong to.
    let owner: Entry | string | undefined;
    for (let column = 0; column < grid.width && this.loose <= MOST_LOOSE_CELLS; column++) {
      const area = this.areas.length > 0 && this.areas.find((one) => one.left === column && row < one.bottom);
      if (area) {
        column = area.right - 1;
        continue;
      }
      const value = grid.at(row, column);
      const heading = LABELS.find(value);
      // A remark may repeat its row's label in other words.
      if (
        heading &&
        typeof owner === "object" &&
        owner.heading.field === heading.field &&
        isEmpty(grid.at(row, column + 1))
      )
        continue;
      if (heading && this.addArea(heading, row, column)) column--;
      else if (heading) owner = this.hasValue(heading, row, column) ? this.add(heading, row, ++column) : undefined;
      else if (isEmpty(value) || ++this.loose > MOST_LOOSE_CELLS) continue;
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
    if (!LABELS.find(next) || choiceOf(field, next)) return true;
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
      else if (!isAlike(owner, value)) this.tally(column, -1);
      else if (owner.heading.field.cellOf) this.report(secondValue(owner, value));
      else this.tally(column, 1, owner, value);
    } else if (owner !== undefined) this.report(unknownLabel(owner, grid.where(row)));
    else if (!this.isLineNumberOrTitle(row, column)) {
      this.report(new RefixError(`${show(value)}${grid.where(row)} has no label. Put its label before it.`));
    }
  }

  private isLineNumberOrTitle(row: number, column: number): boolean {
    const next = this.grid.at(row, column + 1);
    if (!isEmpty(next)) return typeof next === "string" && !isData(next);
    return isCalendarDate(this.grid.at(row, column)) && this.holdsLabels(column) && this.grid.filledCount(row) === 1;
  }

  private checkRemark(text: string, column: number, owner: Entry): void {
    const error = remarkFault(owner, text);
    if (error) this.report(error);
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
