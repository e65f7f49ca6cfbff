import { normalCdf } from "../normal";

/** In standard deviations. With these the table is good to 4e-7 of the strike. */
const REACH = 4.3;
const CELLS = 64;
/** Wider than this, even cells would leave too few below the strike. */
const WIDEST_DEVIATION = 0.15;

/** The mean of max(1, m X) for a lognormal X of mean 1, as cubics in m. A notice period needs it at every stage. */
export class BlackTable {
  private variance = NaN;
  private lowest = 0.5;
  private perWidth = 0.5;
  private readonly cubics = new Float64Array(4 * CELLS);

  /** Makes the table hold this variance if it can, and returns whether it does. */
  serves(variance: number): boolean {
    if (!(variance > 0 && variance < WIDEST_DEVIATION ** 2)) return false;
    if (variance !== this.variance) this.tabulate(variance);
    return true;
  }

  at(moneyness: number): number {
    const position = (moneyness - this.lowest) * this.perWidth;
    if (position <= 0) return 1;
    if (position >= CELLS) return moneyness;
    const { cubics } = this;
    const t = position - (position | 0);
    const at = 4 * (position | 0);
    return cubics[at] + t * (cubics[at + 1] + t * (cubics[at + 2] + t * cubics[at + 3]));
  }

  private tabulate(variance: number): void {
    this.variance = variance;
    const deviation = Math.sqrt(variance);
    const reach = Math.exp(REACH * deviation + variance / 2);
    const width = (reach - 1 / reach) / CELLS;
    this.lowest = 1 / reach;
    this.perWidth = 1 / width;
    for (let edge = 0, value = 0, slope = 0; edge <= CELLS; edge++) {
      const moneyness = this.lowest + edge * width;
      const score = Math.log(moneyness) / deviation + deviation / 2;
      const nextSlope = width * normalCdf(score);
      const rise = (moneyness * nextSlope) / width + normalCdf(deviation - score) - value;
      if (edge > 0) {
        const at = 4 * (edge - 1);
        this.cubics[at] = value;
        this.cubics[at + 1] = slope;
        this.cubics[at + 2] = 3 * rise - 2 * slope - nextSlope;
        this.cubics[at + 3] = slope + nextSlope - 2 * rise;
      }
      value += rise;
      slope = nextSlope;
    }
  }
}
