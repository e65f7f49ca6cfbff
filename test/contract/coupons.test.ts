import fc from "fast-check";
import { resolveCoupons } from "../../src/contract/coupons";
import { DAY_COUNTS } from "../../src/contract/dayCount";
import type { Bond } from "../../src/contract/terms";
import { addMonths, formatDate, isMonthEnd, toSerial } from "../../src/contract/time";

function on(text: string) {
  const [year, month, day] = text.split("-").map(Number);
  return { serial: toSerial(year, month, day) };
}

function resolve(terms: Partial<Bond>, today: string) {
  const { serial } = on(today);
  const coupons = resolveCoupons({ maturity: on("2029-03-15"), conversionPrice: 100, ...terms }, serial);
  const date = (years: number) => formatDate(serial + Math.round(years * 365));
  const listed = coupons.periods.map(({ start, end, amount }) => [date(start), date(end), Number(amount.toFixed(9))]);
  return { ...coupons, listed };
}

function table(rate: number, ...dates: string[]) {
  return dates.map((date) => ({ date: on(date), rate }));
}

describe("coupons rolled back from maturity", () => {
  test("a zero-coupon bond has none", () => {
    expect(resolve({}, "2026-12-21")).toMatchObject({ periods: [], accruedToday: 0, frequency: 2 });
  });

  test("a coupon on the valuation date is past, and nothing has accrued on a coupon date", () => {
    const coupons = resolve({ coupon: 0.04 }, "2028-09-15");
    expect(coupons.listed).toEqual([["2028-09-15", "2029-03-15", 2]]);
    expect(coupons.accruedToday).toBe(0);
    expect(coupons.accruedOn(on("2028-12-15"))).toBe(1);
    expect(coupons.accruedOn(on("2029-03-15"))).toBe(0);
  });

  test("a month-end maturity gives month-end coupons, and a 30th does not drift after February", () => {
    const ends = (maturity: string) =>
      resolve({ coupon: 0.04, maturity: on(maturity) }, "2028-01-01").listed.map(([start]) => start);
    expect(ends("2029-02-28")).toEqual(["2027-08-31", "2028-02-29", "2028-08-31"]);
    expect(ends("2028-08-30")).toEqual(["2027-08-30", "2028-02-29"]);
  });

  test("a first period within 7 days of regular pays a regular coupon, and one further off follows the day count", () => {
    const first = (issue: string) => resolve({ coupon: 0.036, issueDate: on(issue) }, "2026-06-01").listed[0];
    expect(first("2026-03-22")).toEqual(["2026-03-22", "2026-09-15", 1.8]);
    expect(first("2026-03-23")).toEqual(["2026-03-23", "2026-09-15", 1.72]);
  });

  test("a First coupon date off the cycle is followed by a stub that rejoins it", () => {
    const terms = { coupon: 0.036, issueDate: on("2028-01-15"), firstCouponDate: on("2028-07-15") };
    expect(resolve(terms, "2028-02-01").listed).toEqual([
      ["2028-01-15", "2028-07-15", 1.8],
      ["2028-07-15", "2028-09-15", 0.6],
      ["2028-09-15", "2029-03-15", 1.8],
    ]);
  });

  test("before issue nothing accrues and no earlier coupon is paid", () => {
    const coupons = resolve({ coupon: 0.04, issueDate: on("2028-09-15") }, "2028-01-10");
    expect(coupons.listed).toEqual([["2028-09-15", "2029-03-15", 2]]);
    expect(coupons.accruedToday).toBe(0);
  });

  test("a maturity in years rolls back by exact fractions", () => {
    const bond = { maturity: { years: 1.2 }, conversionPrice: 100, coupon: 0.08 };
    const coupons = resolveCoupons(bond, undefined);
    expect(coupons.periods.map(({ end }) => end)).toEqual([expect.closeTo(0.2, 12), expect.closeTo(0.7, 12), 1.2]);
    expect(coupons.accruedToday).toBeCloseTo(2.4, 12);
    expect(coupons.accruedOn({ years: 0.7 })).toBe(0);
    expect(resolveCoupons({ ...bond, issueDate: { years: 0 } }, undefined).periods[0].amount).toBeCloseTo(1.6, 12);
  });
});

describe("a coupon table", () => {
  const annual = table(0.036, "2027-03-15", "2028-03-15", "2029-03-15");

  test("takes its frequency from the spacing of its dates, stubs aside", () => {
    expect(resolve({ coupons: annual }, "2026-12-21").frequency).toBe(1);
    const closingStub = resolve({ coupons: table(0.036, "2028-07-15", "2029-01-15", "2029-03-15") }, "2028-08-01");
    expect(closingStub.frequency).toBe(2);
    expect(closingStub.listed.map(([, , amount]) => amount)).toEqual([1.8, 0.6]);
  });

  test.each([
    [undefined, undefined, "2026-03-15", 3.6],
    ["2026-06-15", undefined, "2026-06-15", 2.7],
    ["2026-03-12", undefined, "2026-03-12", 3.6],
    ["2025-03-15", undefined, "2026-03-15", 3.6],
    ["2025-03-16", undefined, "2026-03-15", 3.6],
    ["2025-12-15", "2027-03-15", "2025-12-15", 4.5],
    ["2025-12-15", "2026-03-15", "2026-03-15", 3.6],
  ])("issued %s with first coupon %s starts on %s", (issue, first, start, amount) => {
    const terms = {
      coupons: annual,
      issueDate: issue ? on(issue) : undefined,
      firstCouponDate: first ? on(first) : undefined,
    };
    expect(resolve(terms, "2026-12-21").listed[0]).toEqual([start, "2027-03-15", amount]);
  });

  test("asks for First coupon date only while an unclear first period matters", () => {
    const terms = { coupons: annual, issueDate: on("2025-12-15") };
    expect(() => resolve(terms, "2026-12-21")).toThrow(/First coupon date/);
    expect(resolve(terms, "2027-06-15").accruedToday).toBeCloseTo(0.9, 12);
  });

  test.each([
    [table(0.02, "2027-03-15", "2028-03-15"), /last Date is 2028-03-15.*Maturity is 2029-03-15/],
    [table(0.02, "2028-03-15", "2028-03-15", "2029-03-15"), /two rows pay on 2028-03-15/],
  ])("is refused when it is incomplete or repeats a date", (coupons, message) => {
    expect(() => resolve({ coupons }, "2026-12-21")).toThrow(message);
  });

  test("of one row needs Frequency, unless Issue date shows the period", () => {
    const coupons = table(0.036, "2029-03-15");
    expect(() => resolve({ coupons }, "2029-01-10")).toThrow(/Add Frequency/);
    expect(resolve({ coupons, issueDate: on("2028-03-15") }, "2029-01-10").listed[0][2]).toBe(3.6);
    expect(resolve({ coupons, issueDate: on("2028-11-15") }, "2029-01-10").listed[0][2]).toBe(1.2);
  });

  test("by Rate or by Amount, in any order, is the same bond as its flat Coupon", () => {
    const drawn = fc.record({
      maturity: fc.oneof(fc.integer({ min: 47200, max: 49000 }), fc.constantFrom(47726, 47907, 48273)),
      frequency: fc.constantFrom(1, 2, 4, 12),
      dayCount: fc.constantFrom(...DAY_COUNTS),
      today: fc.integer({ min: 46000, max: 47100 }),
    });
    fc.assert(
      fc.property(drawn, ({ maturity, frequency, dayCount, today }) => {
        const bond = { maturity: { serial: maturity }, conversionPrice: 1, face: 1000, dayCount };
        const dates = Array.from({ length: 10 * frequency }, (_, index) => ({
          serial: addMonths(maturity, (-12 * index) / frequency, isMonthEnd(maturity)),
        }));
        const flat = resolveCoupons({ ...bond, coupon: 0.06, frequency }, today);
        for (const payment of [{ rate: 0.06 }, { amount: 60 / frequency }]) {
          const listed = resolveCoupons({ ...bond, coupons: dates.map((date) => ({ date, ...payment })) }, today);
          expect(listed.frequency).toBe(frequency);
          expect(listed.periods).toEqual(
            flat.periods.map((period) => ({ ...period, amount: expect.closeTo(period.amount, 12) })),
          );
          expect(listed.accruedToday).toBeCloseTo(flat.accruedToday, 12);
        }
      }),
      { seed: 2, numRuns: 150 },
    );
  });
});
