const { printTable } = require("../support/report");
const { MISSING, startQuantLib } = require("./quantlib");
const { CB, pricing, reference } = require("./subjects");
const { formatTime, geometricMean, race } = require("./timing");

const CONTRACTS = ["coupon-plain", "dividend-yield", "puts", "hard-call", "soft-call"].map(reference);
const STEPS = 1000;

/** `CB.PRICE` beside QuantLib, with each side's error. */
async function againstQuantLib() {
  const quantLib = startQuantLib();
  const [rows, ratios] = [[], []];
  for (const { id, terms, convertible, price } of CONTRACTS) {
    const [ours, theirs] = await race([pricing(terms), ...(quantLib ? [quantLib.side(convertible, STEPS)] : [])], 11);
    const row = [id, formatTime(ours), ((await CB.PRICE(...terms)) - price).toFixed(4)];
    if (quantLib) {
      const error = (await quantLib.price(convertible, STEPS)) - price;
      row.push(formatTime(theirs), error.toFixed(4), (theirs / ours).toFixed(0));
    }
    rows.push(row);
    ratios.push(theirs / ours);
  }
  quantLib?.stop();
  printTable(
    quantLib ? `CB.PRICE beside QuantLib ${quantLib.version}: binomial CRR, ${STEPS} steps, daily call dates` : MISSING,
    ["Contract", "Refix", "Error", ...(quantLib ? ["QuantLib", "Error", "Times as fast"] : [])],
    rows,
  );
  return [{ work: "QuantLib over CB.PRICE, geometric mean of five", figure: geometricMean(ratios), least: 200 }];
}

module.exports = { againstQuantLib, CONTRACTS };
