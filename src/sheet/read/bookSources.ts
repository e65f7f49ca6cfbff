import { RefixError } from "../../contract/errors";
import { tableOf } from "./arguments";

import { type BondTable, findBondTable } from "./bondTable";
import { groupById, idKey, KEY_LABELS, keyColumn } from "./byId";
import { RATE_CURVE, VOLATILITY_CURVE } from "./catalogue/tables";
import type { Column } from "./columns";
import { type Entry, entryAt, isData, tableName } from "./entry";
import type { GivenTerms } from "./givenTerms";
import type { Grid } from "./grid";
import { isEmpty, type Plain, show } from "./plain";
import { findField, unknownLabel } from "./vocabulary";

/** Something outside `bonds` that gives terms to the bond in a row of it. */
export type Source = (terms: GivenTerms, row: number) => void;

const MOST_NAMED = 5;

/** Names the first few, and counts the rest. */
function someOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Ties the tables of a book to its bonds, and notes the IDs that match none. */
export class BookSources {
  readonly notes: string[] = [];
  private readonly keys = new Map<Column, Map<number, string>>();

  constructor(private readonly bonds: BondTable) {}

  /** The bonds' column for the first of `labels` that they have. */
  column(labels: readonly string[]): Column | undefined {
    return keyColumn({ keys: this.bonds.columns }, labels);
  }

  /** Finds a bond's row in `byId`, whose keys are from a column headed `label`. */
  private match<Item extends { id: Plain }>(
    byId: Map<string, Item>,
    label: string,
    name: string,
  ): (row: number) => Item | undefined {
    const column = this.column([label, ...KEY_LABELS]);
    if (!column) throw new RefixError(`${name} has rows by ${label}, but bonds has no ${label} column. Add one.`);
    const { grid, rows } = this.bonds;
    const keys = this.keys.get(column) ?? new Map(rows.map((row) => [row, idKey(grid.at(row, column.index))]));
    this.keys.set(column, keys);
    const known = new Set(keys.values());
    const strays = [...byId].filter(([key]) => !known.has(key)).map(([, { id }]) => show(id));
    if (strays.length > 0) this.notes.push(`${name}: no bond has the ${label} ${someOf(strays)}.`);
    return (row) => byId.get(keys.get(row) as string);
  }

  /** A label with its value, which holds for every bond, or with its table. */
  fromEntry(entry: Entry): Source {
    if (entry.heading.field.kind !== "table") return (terms) => terms.put(entry);
    const table = tableOf(entry, true);
    const { schedule, grid, rows } = table;
    const name = tableName(schedule.field.label, grid);
    const key = keyColumn(table, KEY_LABELS);
    if (!key || rows.length === 0) {
      const isCommon = schedule === RATE_CURVE || schedule === VOLATILITY_CURVE || rows.length === 0;
      if (isCommon || this.bonds.rows.length === 1) return (terms) => terms.putTable(entry, table);
      throw new RefixError(`${name} has no ID column, which a book needs to tell whose each row is. Add one.`);
    }
    const groupOf = this.match(groupById(table, key), key.heading.field.label, name);
    return (terms, row) => {
      const group = groupOf(row);
      if (group?.error) throw group.error;
      if (group) terms.putTable(entry, { ...table, rows: group.rows });
    };
  }

  /** A block headed ID and other labels, which overrides only the bonds that it names. */
  fromBlock(range: Grid, rank: number): Source | undefined {
    const block = findBondTable(range);
    const key = block && keyColumn({ keys: block.columns }, ["ID", "ISIN"]);
    if (!block || !key || block.columns.some(({ heading }) => heading.field.kind === "table")) return undefined;
    const { grid, header, columns, others } = block;
    if (others.some((index) => isData(grid.at(header, index))) || startsTable(grid, header)) return undefined;
    const byId = new Map<string, { id: Plain; rows: number[] }>();
    for (const row of grid.filledRows(header + 1)) {
      const stray = others.find((index) => isData(grid.at(row, index)));
      if (stray !== undefined) throw unknownLabel(String(grid.at(header, stray) ?? ""), grid.where(header));
      const id = grid.at(row, key.index);
      if (isEmpty(id)) throw new RefixError(`ID${grid.where(row)} is blank. Give every row its bond's.`);
      const lines = byId.get(idKey(id)) ?? { id, rows: [] };
      byId.set(idKey(id), lines);
      lines.rows.push(row);
    }
    const linesOf = this.match(byId, key.heading.field.label, `The block${grid.where()}`);
    return (terms, bond) => {
      for (const row of linesOf(bond)?.rows ?? []) {
        for (const { heading, index } of columns)
          if (index !== key.index) terms.put(entryAt(heading, grid, row, index, rank));
      }
    };
  }
}

/** Whether a title above the header names a table. */
function startsTable(grid: Grid, header: number): boolean {
  return grid
    .filledRows()
    .some((row) => row < header && findField(grid.at(row, grid.firstFilled(row)))?.kind === "table");
}
