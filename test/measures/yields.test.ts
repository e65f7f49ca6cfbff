import { resolveCoupons } from "../../src/contract/coupons";
import type { Bond, Convertible, DayCount } from "../../src/contract/terms";
import { currentYield, yieldToMaturity, yieldToPut } from "../../src/measures/yields";
import cases from "../fixtures/quantlib-yields.json";

function withBond(bond: Omit<Bond, "conversionPrice">, valuationDate?: number): Convertible {
  return {
    bond: { ...bond, conversionPrice: 100 },
    market: { valuationDate, stockPrice: 90, volatility: 0.3, rate: 0.03 },
  };
}

describe("against QuantLib", () => {
  test.each(cases)("$dayCount, $firstPeriod first period, maturity $maturity", (expected) => {
    const convertible = withBond(
      {
        maturity: { serial: expected.maturity },
        issueDate: { serial: expected.issue },
        firstCouponDate: expected.firstPeriod === "long" ? { serial: expected.firstCoupon } : undefined,
        coupon: expected.coupon,
        frequency: expected.frequency,
        dayCount: expected.dayCount as DayCount,
        redemption: 104,
        puts: [{ from: { serial: expected.put }, to: { serial: expected.put }, price: 101 }],
      },
      expected.today,
    );
    const coupons = resolveCoupons(convertible.bond, expected.today);
    expect(coupons.accruedToday).toBeCloseTo(expected.accrued, 9);
    expect(coupons.periods).toHaveLength(expected.couponsLeft);
    expect(coupons.periods[0].amount).toBeCloseTo(expected.nextCoupon, 9);
    expect(yieldToMaturity(convertible, expected.price)).toBeCloseTo(expected.yieldToMaturity, 9);
    expect(yieldToPut(convertible, expected.price)).toBeCloseTo(expected.yieldToPut, 9);
  });
});

test("a bond at par on a coupon date yields its coupon", () => {
  const convertible = withBond({ maturity: { years: 5 }, coupon: 0.04, frequency: 4 });
  expect(yieldToMaturity(convertible, 100)).toBeCloseTo(0.04, 12);
  expect(currentYield(convertible, 80)).toBeCloseTo(0.05, 12);
});

test("a zero-coupon bond compounds at its frequency", () => {
  expect(yieldToMaturity(withBond({ maturity: { years: 3.25 } }), 80)).toBeCloseTo(2 * (1.25 ** (1 / 6.5) - 1), 12);
});

test("a put between coupon dates pays accrued interest, and past and conditional puts are passed over", () => {
  const puts = [
    { from: { years: 0 }, to: { years: 0 } },
    { from: { years: 0.5 }, trigger: 0.7 },
    { from: { years: 1.5 }, to: { years: 1.5 }, price: 102 },
  ];
  const price = 6 / 1.05 + (102 + 3) / 1.05 ** 1.5;
  expect(yieldToPut(withBond({ maturity: { years: 5 }, coupon: 0.06, frequency: 1, puts }), price)).toBeCloseTo(
    0.05,
    12,
  );
});

test("a yield that does not exist is #N/A", () => {
  const notAvailable = expect.objectContaining({ code: "#N/A" });
  expect(() => yieldToPut(withBond({ maturity: { years: 5 } }), 100)).toThrow(notAvailable);
  expect(() => yieldToMaturity(withBond({ maturity: { years: 5 }, mandatory: true }), 100)).toThrow(notAvailable);
  expect(() => yieldToMaturity(withBond({ maturity: { years: 0.001 } }), 0.01)).toThrow(notAvailable);
});
