const { CB, value } = require("../../dist/lib");
const cases = require("../../test/fixtures/cases.json");
const simulated = require("../../test/fixtures/simulated.json");
const { loadSource } = require("../support/source");
const { repeated, tick } = require("./timing");

const { argumentsOf, readTerms, toArguments } = loadSource(
  "test/support/fixtures",
  "test/support/arguments",
  "src/sheet/read",
);

/** A reference contract: its worksheet arguments, its terms and its true price. */
function reference(id) {
  const { args, expected } = [...cases, ...simulated].find((row) => row.id === id);
  const terms = argumentsOf(args);
  return { id, terms, convertible: readTerms(terms).convertible, price: expected.price };
}

/** The worksheet arguments of a contract with some of its terms changed. */
function variant({ convertible }, bond, market) {
  return toArguments({
    ...convertible,
    bond: { ...convertible.bond, ...bond },
    market: { ...convertible.market, ...market },
  });
}

/** The same arguments in a market that has moved a little. */
function moved([bond, market, ...rest]) {
  const move = ([label, cell]) => [label, label === "Stock price" || label === "Volatility" ? cell * tick() : cell];
  return [bond, market.map(move), ...rest];
}

/** A side for `race`: `CB.PRICE`, cell reading included. */
function pricing(terms) {
  return repeated(() => CB.PRICE(...moved(terms)));
}

/** A side for `race`: the typed engine, for the options that a worksheet does not have. */
function solving({ bond, market, settings }, options) {
  return repeated(() =>
    value({ bond, market: { ...market, stockPrice: market.stockPrice * tick() }, settings }, options),
  );
}

/** Prices every kind of contract for a while, so that the first to be timed finds the code compiled like the last. */
async function warmUp() {
  const sides = cases.map(({ id }) => pricing(reference(id).terms));
  for (let spent = 0; spent < 3000;) for (const side of sides) spent += await side(5);
}

module.exports = { CB, moved, pricing, reference, solving, value, variant, warmUp };
