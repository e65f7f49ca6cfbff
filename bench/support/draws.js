const { parseArgs } = require("node:util");
const { loadSource } = require("./source");

const { drawContract, drawnFeatures, FEATURES } = loadSource("test/support/contracts");

function featureSwitches(list, setting) {
  const names = list.split(",").filter(Boolean);
  const unknown = names.find((name) => !FEATURES.includes(name));
  if (unknown) throw new Error(`There is no feature "${unknown}". Choose among: ${FEATURES.join(", ")}.`);
  return Object.fromEntries(names.map((name) => [name, setting]));
}

/**
 * The contracts that the command line asks for: `--count` seeds starting `--from` one, `--with` and `--without`
 * lists of features. `numbers` gives the defaults of the numeric options, and `--print` shows each contract.
 */
function drawFromCommandLine(numbers, fixedFeatures = {}) {
  const defaults = { from: 0, show: 10, ...numbers, with: "", without: "" };
  const texts = Object.entries(defaults).map(([name, given]) => [name, { type: "string", default: String(given) }]);
  const { values } = parseArgs({ options: { ...Object.fromEntries(texts), print: { type: "boolean" } } });
  const options = Object.fromEntries(Object.entries(values).map(([name, text]) => [name, Number(text)]));
  const features = {
    ...featureSwitches(values.with, true),
    ...featureSwitches(values.without, false),
    ...fixedFeatures,
  };
  const draws = Array.from({ length: options.count }, (_, index) => {
    const seed = options.from + index;
    return { seed, convertible: drawContract(seed, features), features: drawnFeatures(seed, features) };
  });
  if (values.print) for (const { convertible } of draws) console.log(JSON.stringify(convertible));
  return { draws, options };
}

/** A drawn contract in a line. */
function describeDraw({ seed, convertible: { bond, market }, features }) {
  const years = ((bond.maturity.serial - market.valuationDate) / 365).toFixed(2);
  const parity = ((100 * market.stockPrice) / bond.conversionPrice).toFixed(0);
  const volatility = (100 * (market.volatility.at?.(-1).value ?? market.volatility)).toFixed(0);
  const notable = features.filter((name) => !["coupon", "creditSpread", "borrowCost", "stub"].includes(name));
  return `seed ${seed}: ${years} years, parity ${parity}, volatility ${volatility}%, ${notable.join(" ")}`;
}

module.exports = { describeDraw, drawFromCommandLine, FEATURES };
