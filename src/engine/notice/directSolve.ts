import { CONVERSION_ONLY } from "../bounds";
import { firstCouponAfter, yieldBetween } from "../cashFlows";
import { payDividend } from "../dividendJump";
import { exercise } from "../exercise";
import { layNodes, spreadNodes } from "../grid";
import { Mesh } from "../mesh";
import { Stepper } from "../stepper";
import { INSTANT } from "../timeline";
import { dividendsBetween, type NoticePeriod, type ShortBond } from "./period";

/** The coarsest grid's spacing at the redemption, in standard deviations, and how fast it widens. */
const SPACING = 0.7;
const WIDENING = 0.55;
const STEPS_A_YEAR = 7;
/** No finer than this, whatever the main grid: its error is then far below the main grid's own. */
const MOST_FINENESS = 32;
const MOST_REMEMBERED = 200;

interface Solved {
  readonly mesh: Mesh;
  readonly redemption: number;
  readonly level: number;
}

const stepper = new Stepper();

/**
 * Solves the short convertible on a small grid of its own, for whatever has no closed form. That grid is refined
 * along with the main one, so extrapolation removes its error too.
 */
export class DirectSolve implements ShortBond {
  private readonly fineness: number;
  /** The nodes for a redemption of 1, and the deviation that they were laid for. */
  private readonly grid = Mesh.empty(false);
  private deviation = NaN;
  /** Solved periods by their start, so that layers share them. Periods that are all alike share one start. */
  private readonly solved = new Map<number, Solved>();
  private mesh = this.grid;
  /** The redemption, over the one that `mesh` was solved for. */
  private scale = 0.5;

  constructor(fineness: number) {
    this.fineness = Math.min(Math.ceil(fineness), MOST_FINENESS);
  }

  prepare(period: NoticePeriod): void {
    const { timeline, paysAfter, paysUntil, redemption } = period;
    const dividends = dividendsBetween(timeline, paysAfter, paysUntil);
    const piece = dividends.length === 0 ? quietPiece(period) : undefined;
    const key = piece === undefined ? paysAfter : -1 - piece;
    const level = dividends.some(({ cash }) => cash > 0) ? period.level : 1;
    let known = this.solved.get(key);
    if (known?.level !== level || (piece === undefined && known.redemption !== redemption)) {
      if (known) known.mesh.release();
      else if (this.solved.size >= (timeline.resets.length > 0 ? MOST_REMEMBERED : 1)) this.forget();
      known = { mesh: this.solve(period), redemption, level };
      this.solved.set(key, known);
    }
    this.mesh = known.mesh;
    this.scale = piece === undefined ? 1 : redemption / known.redemption;
  }

  revalue(points: Float64Array, first: number, last: number): void {
    const { mesh, scale } = this;
    for (let i = first; i <= last; i++) points[i] = Math.max(points[i], scale * mesh.at(points[i] / scale));
  }

  private forget(): void {
    for (const { mesh } of this.solved.values()) mesh.release();
    this.solved.clear();
  }

  release(): void {
    this.forget();
    this.grid.release();
  }

  private solve(period: NoticePeriod): Mesh {
    const { timeline, start, end, paysAfter, paysUntil, level } = period;
    const { coupons } = timeline;
    const dividends = dividendsBetween(timeline, paysAfter, paysUntil);
    let mesh = this.payoff(period);
    let coupon = firstCouponAfter(coupons, paysUntil) - 1;
    let dividend = dividends.length - 1;
    for (let time = end; ;) {
      const couponTime = coupon >= 0 && coupons[coupon].end > paysAfter ? coupons[coupon].end : -Infinity;
      const dividendTime = dividend >= 0 ? dividends[dividend].time : -Infinity;
      const next = Math.max(couponTime, dividendTime);
      this.stepBack(mesh, period, Math.max(next, start), time);
      if (next === -Infinity) return mesh;
      if (dividendTime > next - INSTANT) {
        const event = dividends[dividend--];
        mesh = payDividend(mesh, event, level, 1 - event.fraction);
      }
      if (couponTime > next - INSTANT) mesh.pay(coupons[coupon--].amount);
      exercise(mesh, CONVERSION_ONLY, false);
      time = next;
    }
  }

  private payoff({ timeline, start, end, redemption }: NoticePeriod): Mesh {
    const deviation = Math.sqrt(Math.max(timeline.variance.between(start, end), 1e-10));
    if (!(Math.abs(deviation - this.deviation) < 1e-6 * deviation)) {
      // The nodes reach far up, because a small yield or dividend only makes the holder convert deep in the money.
      const cluster = { low: 0, high: 0, spacing: SPACING * Math.min(deviation, 0.5) };
      spreadNodes(
        layNodes([cluster], WIDENING, -4 * deviation - 0.05, 4 * deviation + 1.5),
        this.fineness,
        1,
        this.grid,
      );
      this.deviation = deviation;
    }
    const mesh = Mesh.empty(timeline.credit.cashSpread !== 0).takeGrid(this.grid, Math.max(redemption, 1));
    mesh.pay(redemption);
    exercise(mesh, CONVERSION_ONLY, false);
    return mesh;
  }

  private stepBack(mesh: Mesh, { timeline, start }: NoticePeriod, from: number, to: number): void {
    const length = to - from;
    if (length < 4 * INSTANT) return;
    const drift = timeline.drift.between(from, to) / length;
    const variance = timeline.variance.between(from, to) / length;
    const convertsEarly = yieldBetween(timeline, from, to) > 0 || timeline.credit.cashSpread > 0;
    const stretch = {
      from,
      to,
      discount: timeline.discount.between(from, to) / length,
      drift,
      variance,
      frameDrift: drift,
      convertible: true,
      firstPace: convertsEarly ? 0.5 : 1,
      lastPace: convertsEarly ? 1.5 : 1,
      isLast: from === start,
    };
    const steps = this.fineness * Math.ceil(timeline.notice * Math.max(STEPS_A_YEAR, 3 * variance));
    stepper.run(mesh, stretch, steps, timeline.credit, convertsEarly ? CONVERSION_ONLY : undefined);
  }
}

/**
 * Numbers the stretch of flat market that holds a period without coupons, if one does. The value of every such
 * period in it is the same, in proportion to its redemption.
 */
function quietPiece({ timeline, start, end, paysAfter, paysUntil, redemption }: NoticePeriod): number | undefined {
  const { coupons, credit, discount, drift, variance } = timeline;
  const paysCoupon = firstCouponAfter(coupons, paysAfter) !== firstCouponAfter(coupons, paysUntil);
  if (paysCoupon || credit.recovery !== 0 || redemption < 1) return undefined;
  const piece = discount.pieceAt(start) + drift.pieceAt(start) + variance.pieceAt(start);
  return piece === discount.pieceAt(end) + drift.pieceAt(end) + variance.pieceAt(end) ? piece : undefined;
}
