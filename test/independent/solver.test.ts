import { value } from "../../src";
import { drawContract, EXACT_TERMS } from "../support/contracts";
import { solveSlowly } from "../support/solver";
import { amend, expectWithin } from "./helpers";

/** The slow solver's own error, with room for the engine's. */
const TOLERANCE = 0.015;

/** The first contract from this seed on that is short, for speed, and near the money, so that its terms matter. */
function drawShort(seed, features) {
  const convertible = drawContract(seed, {
    ...EXACT_TERMS,
    ...Object.fromEntries(features.map((name) => [name, true])),
  });
  const { bond, market } = convertible;
  const life = bond.maturity.serial - market.valuationDate;
  const moneyness = market.stockPrice / bond.conversionPrice;
  return life > 150 && life < 600 && moneyness > 0.7 && moneyness < 1.15 ? convertible : drawShort(seed + 1, features);
}

test.each(
  [
    ["hardCall", "notice", "coupon", "dividendYield"],
    ["hardCall", "notice", "cashDividends", "recovery"],
    ["softCall", "makeWholeCash", "makeWholeShares", "makeWholeCoupons", "makeWholeTable"],
    ["hardCall", "softCall", "conversionWindow", "percentDividends"],
    ["hardCall", "softCall", "cushion"],
    ["conditionalPut", "windowPut", "coupon"],
    ["reset", "stepDown", "softCall"],
    ["reset", "cashDividends", "datePut"],
    ["reset", "resetProxy"],
  ].map((features, index) => [features.join(", "), features, 1000 * index]),
)("agrees with a brute-force solver on %s", (_, features, seed) => {
  const convertible = drawShort(seed, features);
  expectWithin(value(convertible).price, solveSlowly(convertible), TOLERANCE);
});

test.each([0.02, 0.05, 0.08])(
  "at a volatility of %f, a hard call's corner that slides between two kinks keeps the price",
  (volatility) => {
    const convertible = amend(drawContract(87, { averagedReset: false }), { market: { volatility } });
    expectWithin(value(convertible).price, solveSlowly(convertible), TOLERANCE);
  },
);
