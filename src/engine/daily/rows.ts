/** Keeps each row of means on the nodes that the stock can be at beside it, and takes a close back out of them. */
import { weighAmong } from "./axis";
import type { Block, Gathered } from "./blocks";
import { SPLIT } from "./lattice";
import type { Layer, Means } from "./means";
import type { Plan } from "./plan";
import { gapAround, type Range } from "./reach";
import type { Bands, Sheet } from "./sheet";
import { CUBIC } from "./stencils";

/** Beyond the stock's own reach from a mean: some nodes, and some rows, since a cubic spreads a mean over several. */
const MARGIN = { nodes: 2, rows: 1.5 };
/** Nodes that a row keeps, even where its mean is out of the stock's reach. */
const FEWEST = 6;

/** One time and one conversion price. `all` has the nodes of the whole cone. */
export interface Moment {
  readonly time: number;
  readonly level: number;
  readonly all: Bands;
}

export class Rows {
  /** For each node of a row: the first row that it is read from, or -1 - row for a single one, and their weights. */
  private readonly firsts: Int32Array;
  private readonly weights: Float64Array;

  constructor(private readonly plan: Plan) {
    this.firsts = new Int32Array(plan.fine.count);
    this.weights = new Float64Array(CUBIC * plan.fine.count);
  }

  /** The bands of a row just after a close. They cover every node at which that close reads it. */
  bandsOf({ last }: Means, row: number, block: Block, moment: Moment): Bands {
    return this.around(last.readFrom(row), last.spacing, block, moment);
  }

  /** Just before a close, from the layer just after it. */
  beforeClose({ means, sheets }: Layer, { beforeClose, afterClose }: Gathered, moment: Moment): Layer {
    if (!means) return { means, sheets };
    const known = afterClose[afterClose.length - 1].closes - 1;
    const kept = known > 0 ? means : means.withoutLast();
    const made: Sheet[] = [];
    if (!kept) {
      this.weigh(means, 0, 0, moment.all);
      made.push(this.read(means, sheets, 0, moment.all));
    }
    for (let row = 0; kept && row < kept.last.count; row++) {
      const { last, perRow } = kept;
      const bands = this.around(last.standsFor(row), last.spacing, beforeClose[beforeClose.length - 1], moment);
      this.weigh(means, known, Math.exp(last.logAt(row)), bands);
      const earlier = known > 0 ? means.earlierStart(row) : row * perRow;
      for (let i = 0; i < perRow; i++) made.push(this.read(means, sheets, earlier + i, bands));
    }
    for (const sheet of sheets) sheet.release();
    return { means: kept, sheets: made };
  }

  private around(means: Range, spacing: number, { start }: Block, { time, level, all }: Moment): Bands {
    const { timeline, coarse } = this.plan;
    const gap = gapAround(timeline, start, time, means.low + Math.log(level));
    const split = all.lattice === coarse ? 1 : SPLIT;
    const [lowest, highest] = [all.first[0], all.last[0]];
    const first =
      split * (Math.floor(coarse.positionOfLog(means.low + gap.low - MARGIN.rows * spacing)) - MARGIN.nodes);
    const last =
      split * (Math.ceil(coarse.positionOfLog(means.high + gap.high + MARGIN.rows * spacing)) + MARGIN.nodes);
    return all.within(
      Math.max(lowest, Math.min(first, highest - split * FEWEST)),
      Math.min(highest, Math.max(last, lowest + split * FEWEST)),
    );
  }

  /** Where each node's close takes a mean of `known` others. */
  private weigh({ last }: Means, known: number, mean: number, { lattice, first, last: [to] }: Bands): void {
    const { firsts, weights } = this;
    for (let node = first[0]; node <= to; node++) {
      const position = last.positionOf(Math.log((known * mean + lattice.parity[node]) / (known + 1)));
      const isEnd = position === 0 || position === last.count - 1;
      const row = weighAmong(position, last.count, weights, CUBIC * node);
      firsts[node] = isEnd ? -1 - position : row;
    }
  }

  /** Nodes in a run read the same rows. */
  private read(means: Means, sheets: readonly Sheet[], earlier: number, bands: Bands): Sheet {
    const { firsts } = this;
    const sheet = sheets[0].on(bands);
    for (let from = bands.first[0], to = from; from <= bands.last[0]; from = ++to) {
      const first = firsts[from];
      while (to < bands.last[0] && firsts[to + 1] === first) to++;
      const row = first < 0 ? -1 - first : first;
      const step = first < 0 ? 0 : 1;
      const a = sheets[means.sheetIn(row, earlier)];
      const b = sheets[means.sheetIn(row + step, earlier)];
      const c = sheets[means.sheetIn(row + 2 * step, earlier)];
      const d = sheets[means.sheetIn(row + 3 * step, earlier)];
      this.mix(sheet, a, b, c, d, from, to);
    }
    return sheet;
  }

  private mix(sheet: Sheet, a: Sheet, b: Sheet, c: Sheet, d: Sheet, from: number, to: number): void {
    const { weights } = this;
    const { count, first, last, offset } = sheet.bands;
    for (let history = 0; history < count; history++) {
      const start = from > first[history] ? from : first[history];
      const end = to < last[history] ? to : last[history];
      if (end < start) continue;
      const at = offset[history];
      const atA = a.bands.offset[history], atB = b.bands.offset[history]; // prettier-ignore
      const atC = c.bands.offset[history], atD = d.bands.offset[history]; // prettier-ignore
      for (let part = 0; part < sheet.parts.length; part++) {
        const values = sheet.parts[part];
        const ofA = a.parts[part], ofB = b.parts[part], ofC = c.parts[part], ofD = d.parts[part]; // prettier-ignore
        for (let node = start, w = CUBIC * start; node <= end; node++, w += CUBIC)
          values[at + node] =
            weights[w] * ofA[atA + node] +
            weights[w + 1] * ofB[atB + node] +
            (weights[w + 2] * ofC[atC + node] + weights[w + 3] * ofD[atD + node]);
      }
    }
  }
}
