import type { MakeWholeTable } from "../../../src/contract/terms";
import type { Days } from "../model/days";
import { buildMesh, interpolate } from "./mesh";
import { Sheet } from "./sheet";

/** An instant: on a day once its coupon and dividend are paid, or just `before` them. */
export interface Instant {
  readonly day: number;
  readonly before: boolean;
}

/** Linear in time. */
export function accruedAt({ coupon, accrued }: Days, { day, before }: Instant): number {
  return before && coupon[day] > 0 ? coupon[day] : accrued[day];
}

/** The called bond on notice, solved in full for each notice day. */
function solveShortBond(days: Days, notice: Instant, price: number, conversionPrice: number, fineness: number): Sheet {
  const { noticeDays = 0 } = days.convertible.bond;
  const end = notice.day + noticeDays;
  const redemption = price + accruedAt(days, { day: end, before: notice.before });
  const deviation = Math.sqrt((days.variance[notice.day] * noticeDays) / 365);
  const mesh = buildMesh(redemption, redemption, deviation / (25 * fineness), 0.03 / fineness, [redemption]);
  const cash = mesh.map(
    (parity) => (Math.abs(parity - redemption) < 1e-9 ? 0.5 : Number(parity < redemption)) * redemption,
  );
  const sheet = new Sheet(
    days,
    mesh,
    mesh.map((parity) => Math.max(parity, redemption)),
    cash,
  );
  const bounds = { converts: true, put: mesh.map(() => -Infinity), called: mesh.map(() => Infinity) };
  const steps = Math.ceil((24 * fineness) / noticeDays);
  const crossEvents = (day: number): void => {
    const dividend = days.dividends.get(day);
    if (dividend) sheet.dropDividend(dividend.percent, (100 * dividend.amount) / conversionPrice);
    sheet.pay(days.coupon[day]);
    sheet.exercise(bounds);
  };
  for (let day = end; day > notice.day; day--) {
    if (day < end || !notice.before) crossEvents(day);
    for (let step = 0; step < steps; step++) sheet.step(day - 1, 1 / steps, bounds);
  }
  if (notice.before) crossEvents(notice.day);
  return sheet;
}

/** Additional shares over the ratio, as a function of parity. */
function tableUplift(days: Days, table: MakeWholeTable, day: number): (parity: number) => number {
  const { face = 100, conversionPrice } = days.convertible.bond;
  const dates = Float64Array.from(table.dates, days.dayOf);
  const levels = Float64Array.from(table.stockPrices, (price) => (100 * price) / conversionPrice);
  const row = levels.map((_, column) => {
    const shares = Float64Array.from(table.shares, (cells) => cells[column]);
    return (day <= dates[0] ? shares[0] : interpolate(dates, shares, day)) / (face / conversionPrice);
  });
  return (parity) => (parity < levels[0] || parity > levels[levels.length - 1] ? 0 : interpolate(levels, row, parity));
}

/** The called value at every node of one mesh, for any notice day and call price. */
export class CalledValues {
  private readonly shortBonds = new Map<string, Sheet>();

  constructor(
    private readonly days: Days,
    private readonly mesh: Float64Array,
    private readonly fineness: number,
  ) {}

  /** `during` is the day that decides whether the make-whole has lapsed: just after its last day, it has. */
  at(notice: Instant, during: number, price: number, conversionPrice: number): Float64Array {
    const { days, mesh } = this;
    const { noticeDays = 0, makeWhole = {}, maturity } = days.convertible.bond;
    const until = days.dayOf(makeWhole.until ?? maturity);
    const { cash = 0, shares = 0, coupons, table } = during <= until ? makeWhole : {};
    const firstOwed = notice.day + noticeDays + (notice.before ? 0 : 1);
    const owed = coupons ? days.coupon.subarray(firstOwed, until + 1).reduce((sum, paid) => sum + paid, 0) : 0;
    const lapsed = !table || during > days.dayOf(table.dates[table.dates.length - 1]);
    const uplift = lapsed ? (): number => 0 : tableUplift(days, table, notice.day);
    const short = noticeDays > 0 ? this.shortBond(notice, price, conversionPrice) : undefined;
    const redemption = price + (during === 0 ? days.countedAccrued(0) : accruedAt(days, notice));
    return mesh.map((parity) => {
      const raised = parity * (1 + shares + uplift(parity));
      return cash + owed + (short ? interpolate(short.mesh, short.value, raised) : Math.max(raised, redemption));
    });
  }

  private shortBond(notice: Instant, price: number, conversionPrice: number): Sheet {
    const { days, shortBonds } = this;
    const end = notice.day + (days.convertible.bond.noticeDays ?? 0);
    const sideMatters = [notice.day, end].some((day) => days.coupon[day] > 0 || days.dividends.has(day));
    const paysCash = [...days.dividends].some(([day, { amount }]) => amount > 0 && notice.day <= day && day <= end);
    const key = [notice.day, sideMatters && notice.before, price, paysCash && conversionPrice].join();
    const sheet = shortBonds.get(key) ?? solveShortBond(days, notice, price, conversionPrice, this.fineness);
    // Time only runs backwards, so the oldest are never asked for again.
    if (shortBonds.size > 200) shortBonds.clear();
    shortBonds.set(key, sheet);
    return sheet;
  }
}
