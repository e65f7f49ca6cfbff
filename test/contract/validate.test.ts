import { RefixError } from "../../src/contract/errors";
import type { Convertible } from "../../src/contract/terms";
import { validateConvertible } from "../../src/contract/validate";
import { drawContract } from "../support/contracts";

const TODAY = 46377;
const at = (years: number) => ({ years });

function changed({ bond = {}, market = {}, settings = {} }: { bond?: object; market?: object; settings?: object }) {
  return {
    bond: { maturity: { serial: 47922 }, conversionPrice: 62.5, ...bond },
    market: { valuationDate: TODAY, stockPrice: 58, volatility: 0.35, rate: 0.04, ...market },
    settings,
  } as Convertible;
}

const curve = (...points: number[][]) => points.map(([years, value]) => ({ date: at(years), value }));
const sharesTable = (table: object) => ({
  makeWhole: {
    table: {
      dates: [at(0), at(1)],
      stockPrices: [50, 60],
      shares: [
        [1, 0],
        [1, 0],
      ],
      ...table,
    },
  },
});

test.each([
  [{ market: { valuationDate: 47922 } }, /Maturity 2031-03-15 is not after Valuation date 2031-03-15/],
  [{ market: { valuationDate: undefined } }, /Valuation date is missing/],
  [{ market: { valuationDate: 46377.5 } }, /Valuation date is not a date/],
  [{ bond: { maturity: at(101) } }, /limit of 100 years/],
  [{ bond: { maturity: at(NaN) } }, /Maturity is not a date/],
  [{ bond: { maturity: undefined } }, /Maturity is missing/],
  [{ market: { stockPrice: 0 } }, /Stock price is 0. It must be above 0/],
  [{ market: { stockPrice: "58" } }, /Stock price is not a finite number/],
  [{ market: { stockPrice: 1e12 } }, /Parity/],
  [{ market: { volatility: Infinity } }, /Volatility is not a finite number/],
  [{ market: { volatility: 35 } }, /Volatility is 3500%/],
  [{ market: { rate: undefined } }, /Rate is missing/],
  [{ market: { recovery: 1 } }, /Recovery is 100%/],
  [{ market: { recovery: 0.4 }, settings: { creditModel: "TF" } }, /Recovery is 40%.*TF/],
  [{ market: { stockRecovery: 0.5 }, settings: { creditModel: "TF" } }, /Stock recovery is 50%.*TF/],
  [{ settings: { accuracy: "Best" } }, /Accuracy is Best.*Standard, Fine/],
  [{ bond: { frequency: 5 } }, /Frequency is 5/],
  [{ bond: { issueDate: { serial: 47922 } } }, /Issue date 2031-03-15 is the same as Maturity/],
  [{ bond: { conversionStart: at(2), conversionEnd: at(1) } }, /Conversion start 2 years is after Conversion end/],
  [{ market: { volatility: curve([1, 0.5], [2, 0.3]) } }, /Volatility curve.*negative forward variance.*35.36%/],
  [{ market: { rate: curve([1, 0.05], [1, 0.04]) } }, /Rate curve.*same Date/],
  [{ market: { rate: curve([-1, 0.05]) } }, /Rate curve has no Date after/],
  [{ market: { dividends: [{ date: at(1), amount: -1 }] } }, /dividends.*Amount is -1/],
  [{ market: { dividends: Array(5001).fill({ date: at(1), amount: 1 }) } }, /5,001 rows.*5,000/],
  [{ bond: { calls: [{ from: at(2), to: at(1) }] } }, /calls.*To 1 year is before From/],
  [{ bond: { puts: [{ from: at(9) }] } }, /puts.*after Maturity/],
  [{ bond: { calls: [{ from: at(1), trigger: 0.8 }] } }, /Trigger price/],
  [{ bond: { puts: [{ from: at(1), trigger: 1.3 }] } }, /Trigger price/],
  [{ bond: { calls: [{ from: at(1), days: 20 }] } }, /against a Trigger/],
  [{ bond: { calls: [{ from: at(1), trigger: 1.3, days: 30, window: 20 }] } }, /Days 30 is more than Window 20/],
  [{ bond: { calls: [{ from: at(1), trigger: 1.3, days: 2.5 }] } }, /whole number/],
  [{ bond: { resets: [{ date: at(1), floor: 1.1 }] } }, /Floor 110% is above Cap 100%/],
  [{ bond: { resets: [{ date: at(1) }, { date: at(1) }] } }, /resets.*same Date/],
  [{ bond: { coupons: [{ date: at(1), rate: 0.02 }] } }, /coupons.*Maturity/],
  [{ bond: sharesTable({ stockPrices: [60, 50] }) }, /prices must rise/],
  [{ bond: sharesTable({ shares: [[1, 0], [1]] }) }, /every stock price/],
])("refusal %# names its cause", (changes, message) => {
  expect(() => validateConvertible(changed(changes))).toThrow(message);
  expect(() => validateConvertible(changed(changes))).toThrow(RefixError);
});

test("past rows, a window that outlasts the bond and a calendar century are accepted", () => {
  const past = { serial: TODAY - 400 };
  const bond = {
    maturity: { serial: TODAY + 36524 },
    resets: [{ date: past }],
    calls: [{ from: past, to: at(150) }],
    puts: [{ from: past, to: past }],
  };
  const market = { dividends: [{ date: past, amount: 1 }], volatility: curve([-1, 0.9], [1, 0.2]) };
  expect(() => validateConvertible(changed({ bond, market }))).not.toThrow();
});

test("every drawn contract is accepted", () => {
  for (let seed = 0; seed < 500; seed++) expect(() => validateConvertible(drawContract(seed))).not.toThrow();
});
