import { areaOf, offset } from "../addresses";
import { VALUE_LABELS, type Settings, type ValueLabel } from "../bond/settings";
import { FIRST_MORE } from "../formulas/calls";
import type { CellValue } from "../workbook";
import { entryOf, plain, type Entry } from "./entries";
import { describeSetting, slotsOf } from "./planValue";
import type { Sketch } from "./sketch";

/** Rows of two cells that go into one range of `more`. */
interface Block {
  readonly labels: readonly string[];
  readonly description: string;
  readonly header: readonly Entry[][];
  readonly rows: readonly Entry[][];
  /** Whether a range that holds these values is such a block, which the rows may join. */
  readonly recognises: (values: readonly CellValue[][]) => boolean;
}

const COLUMN_WIDTHS = [150, 150];

/** Gives labels that have no cell of their own one, in a block that overrides whatever else gives them. */
export async function addLabels(labels: readonly ValueLabel[], settings: Settings, sketch: Sketch): Promise<void> {
  const { id, bond } = sketch;
  const entry = (label: ValueLabel): Entry => entryOf(label, settings, bond.outline);
  if (id !== undefined) {
    for (const label of labels)
      await addBlock(bookBlock(label, id, entry(label), describeSetting(label, settings)), sketch);
  } else if (labels.length > 0) {
    const isOurs = (label: CellValue): boolean => VALUE_LABELS.some((each) => each === label && !labels.includes(each));
    const description = labels.map((label) => describeSetting(label, settings)).join(", ");
    const rows = labels.map((label) => [plain(label), entry(label)]);
    await addBlock(
      { labels, description, header: [], rows, recognises: (values) => values.every(([label]) => isOurs(label)) },
      sketch,
    );
  }
}

/** A book has a block for each label, so that no bond's row in it has a blank, which Excel may pass as 0. */
function bookBlock(label: string, id: string | number, entry: Entry, description: string): Block {
  return {
    labels: [label],
    description,
    header: [[plain("ID"), plain(label)]],
    rows: [[plain(id), entry]],
    recognises: ([header, ...rows]) =>
      header[0] === "ID" && header[1] === label && rows.every(([other]) => other !== id),
  };
}

async function addBlock(block: Block, sketch: Sketch): Promise<void> {
  const overridden = block.labels.flatMap((label) => slotsOf(label, sketch.bond).map(({ term }) => term));
  if (await extend(block, Math.max(FIRST_MORE - 1, ...overridden), sketch)) return;
  const title = sketch.id === undefined ? `Call terms of ${sketch.bond.title}` : "Call terms of single bonds";
  const area = sketch.writeAside(title, [...block.header, ...block.rows], COLUMN_WIDTHS);
  sketch.add([area], overridden);
  sketch.steps.push(`Set ${block.description} in a new block, in the empty cells ${sketch.describe(area)}.`);
}

/** Adds the rows under a block that an earlier Apply made, if one stands after the term `after` and has room. */
async function extend(block: Block, after: number, sketch: Sketch): Promise<boolean> {
  for (const [term, { area, cells }] of [...sketch.bond.args.entries()].slice(after + 1).reverse()) {
    if (area?.columns !== 2 || cells?.length !== area.rows || sketch.isShared(area) || !sketch.isReadByAll(term))
      continue;
    const below = areaOf(offset(area, area.rows, 0), block.rows.length, 2);
    if (!block.recognises(cells.map((row) => row.map(({ value }) => value))) || !(await sketch.isFree(below))) continue;
    sketch.write(below, block.rows);
    sketch.replace(term, { ...area, rows: area.rows + below.rows });
    sketch.steps.push(`Set ${block.description} in the empty cells ${sketch.describe(below)}, under the block there.`);
    return true;
  }
  return false;
}
