import { value } from "../../src";
import closes from "../fixtures/closes.json";
import { drawContract, only } from "../support/contracts";
import { Random } from "../support/random";
import { solveCountGrid } from "../support/simulation/count-grid";
import { simulateTriggers } from "../support/simulation/triggers";
import { amend, expectWithin, forSeeds } from "./helpers";

const [COUNTED, AVERAGED] = [0.05, 0.02];

test.each(closes)("stored daily closes: $id", ({ id, convertible, price }) => {
  expectWithin(value(convertible).price, price, id.startsWith("average") ? AVERAGED : COUNTED);
});

/** A short bond with the stock somewhat short of a trigger, whose window is open or opens soon. */
function drawCounted(seed, kind, rules) {
  const random = new Random(seed);
  const drawn = drawContract(seed, only("coupon"));
  const on = (day) => ({ serial: drawn.market.valuationDate + day });
  const [days, window] = random.pick(rules);
  const trigger = kind === "calls" ? random.pick([1.2, 1.3, 1.5]) : random.pick([0.6, 0.7, 0.8]);
  const gap = (kind === "calls" ? -1 : 1) * random.logBetween(0.003, 0.25);
  const right = { from: on(random.pick([-30, -30, 10, 45, 120])), trigger, days, window };
  return amend(drawn, {
    bond: { maturity: on(random.integer(180, 600)), [kind]: [right] },
    market: {
      stockPrice: drawn.bond.conversionPrice * trigger * (1 + gap),
      volatility: random.between(0.15, 0.6),
      creditSpread: random.between(0.01, 0.12),
    },
  });
}

test("counted calls agree with a fresh simulation of the closes", () =>
  forSeeds(8, (seed) => {
    // prettier-ignore
    const convertible = drawCounted(seed, "calls", [[20, 30], [15, 30], [10, 15], [7, 20], [18, 25]]);
    const { price, error } = simulateTriggers(convertible, 15000, seed);
    expectWithin(value(convertible).price, price, COUNTED + 3 * error);
  }));

test("counted puts agree with a grid that carries the count", () =>
  forSeeds(6, (seed) => {
    // prettier-ignore
    const convertible = drawCounted(seed, "puts", [[30, 30], [20, 20], [8, 8], [2, 4]]);
    expectWithin(value(convertible).price, solveCountGrid(convertible).price, COUNTED);
  }));
