import type { MakeWholeTable } from "../../contract/terms";
import { findField } from "../../sheet/read";
import { areaOf, offset } from "../addresses";
import { TABLE } from "../bond/settings";
import { FIRST_MORE } from "../formulas/calls";
import { literal } from "../formulas/rewrite";
import type { Area } from "../workbook";
import { keepingFormat, tableEntries, type Entry } from "./entries";
import { slotsOf } from "./planValue";
import type { NewArgument, Sketch } from "./sketch";

const DATE_WIDTH = 90;

/** Gives the bond `table`, or none. `picked` is where it already stands in the workbook. */
export async function setTable(
  table: MakeWholeTable | undefined,
  picked: Area | undefined,
  sketch: Sketch,
): Promise<void> {
  const { id, bond } = sketch;
  if (!table) return dropTable(sketch);
  // A book's table needs an ID column, so there a picked range is copied.
  if (picked && id === undefined)
    return point(picked, `Read the make-whole table from ${sketch.describe(picked)}.`, sketch);
  const entries = tableEntries(table, bond.outline, id);
  if (await rewrite(entries, sketch)) return;
  const area = writeTable(entries, sketch);
  point(area, `Write the make-whole table in the empty cells ${sketch.describe(area)}.`, sketch);
}

function writeTable(entries: readonly Entry[][], sketch: Sketch): Area {
  const widths = sketch.id === undefined ? [DATE_WIDTH] : [DATE_WIDTH, DATE_WIDTH];
  return sketch.writeAside(`${TABLE} of ${sketch.bond.title}`, entries, widths);
}

function dropTable(sketch: Sketch): void {
  const { id, bond } = sketch;
  const step = "Stop using the make-whole table, whose cells stay as they are";
  const current = bond.settings[TABLE];
  if (id === undefined || !current) return point(literal("None"), `${step}.`, sketch);
  // In a book, None would take every bond's table away.
  const zeros = { dates: current.dates.slice(-1), stockPrices: current.stockPrices.slice(0, 2), shares: [[0, 0]] };
  const area = writeTable(tableEntries(zeros, bond.outline, id), sketch);
  point(area, `${step}: a table of zeros in the empty cells ${sketch.describe(area)} takes its place.`, sketch);
}

/** The argument in force after the label Make-whole table, unless it serves other bonds of the book too. */
function ownTerm({ bond, id }: Sketch): number | undefined {
  const term = slotsOf(TABLE, bond).at(0)?.term ?? 0;
  const label = bond.args[term - 1]?.cells?.flat();
  if (term <= FIRST_MORE || label?.length !== 1 || findField(label[0].value)?.label !== TABLE) return undefined;
  const [, ...rows] = bond.args[term].cells ?? [];
  return id === undefined || (rows.length > 0 && rows.every(([{ value }]) => value === id)) ? term : undefined;
}

function point(argument: NewArgument, step: string, sketch: Sketch): void {
  const term = ownTerm(sketch);
  if (term !== undefined && sketch.isReadByAll(term)) sketch.replace(term, argument);
  else
    sketch.add(
      [literal(TABLE), argument],
      slotsOf(TABLE, sketch.bond).map((slot) => slot.term),
    );
  sketch.steps.push(step);
}

/** Writes over the table in force, if its range holds that table's constants and nothing else, and there is room. */
async function rewrite(entries: readonly Entry[][], sketch: Sketch): Promise<boolean> {
  const { bond, id } = sketch;
  const [term, current] = [ownTerm(sketch), bond.convertible.bond.makeWhole?.table];
  if (term === undefined || !current || !sketch.isReadByAll(term)) return false;
  const { area, cells } = bond.args[term];
  const held = tableEntries(current, bond.outline, id);
  if (area?.rows !== held.length || area.columns !== held[0].length || sketch.isShared(area)) return false;
  if (cells?.flat().some(({ formula }) => formula !== undefined) || (await touchesSpill(area, sketch))) return false;

  const target = areaOf(area, entries.length, entries[0].length);
  const below = areaOf(offset(area, area.rows, 0), Math.max(0, target.rows - area.rows), target.columns);
  const beside = areaOf(offset(area, 0, area.columns), target.rows, Math.max(0, target.columns - area.columns));
  if (!(await sketch.isFree(below)) || !(await sketch.isFree(beside))) return false;

  sketch.write(
    area,
    entries.map((row, down) => row.map((entry, across) => keepingFormat(entry, cells?.[down]?.[across]))),
  );
  held.forEach((row, down) =>
    row.forEach((_, across) => {
      if (!entries[down]?.[across]) sketch.edits.push({ address: offset(area, down, across), value: null });
    }),
  );
  const isResized = target.rows !== area.rows || target.columns !== area.columns;
  if (isResized) sketch.replace(term, target);
  const resized = isResized ? `, which becomes ${sketch.describe(target)}` : "";
  sketch.steps.push(`Replace the make-whole table in ${sketch.describe(area)}${resized}.`);
  return true;
}

/** A spill that starts outside a range and reaches into it crosses its first row or its first column. */
async function touchesSpill(area: Area, { workbook }: Sketch): Promise<boolean> {
  const edge = [
    ...Array.from({ length: area.rows }, (_, down) => offset(area, down, 0)),
    ...Array.from({ length: area.columns }, (_, across) => offset(area, 0, across)),
  ];
  return (await Promise.all(edge.map((cell) => workbook.spillAround(cell)))).some(Boolean);
}
