// Fits the size of each cause of doubt about a count, in src/measures/valuation/doubt, and prints it beside the size in
// use: node scripts/calibrate-doubts.js [draws of each kind]. The default takes about an hour.
const { drawn, KINDS } = require("../bench/closes/drawn");
const { atFine, isSolvedDaily } = require("../bench/closes/methods");
const { printTable } = require("../bench/support/report");
const { loadSource } = require("../bench/support/source");
const { fitSizes } = require("./lib/doubtFit");

const { COUNT_CAUSES, quickPrice, resolveTimeline, stakesOf, value } = loadSource(
  "src/contract/timeline",
  "src/measures/valuation",
  "src/measures/valuation/doubt",
);

/** Points of doubt at which a price is half solved close by close. */
const THRESHOLD = 0.0185;
/** Those with further terms have every cause among them, so there are this many times as many. */
const WITH_MORE_TERMS = 20;
const FIRST_SEED = 100000;

function sampleOf({ convertible }) {
  const fine = value(atFine(convertible));
  const timeline = resolveTimeline(convertible, "Exact");
  const stakes = stakesOf(timeline, timeline.parity);
  return isSolvedDaily(fine) ? [{ stakes, error: quickPrice(convertible) - fine.price }] : [];
}

function samplesOf(kind) {
  const count = Number(process.argv[2] ?? 900) * (kind === "countAndMore" ? WITH_MORE_TERMS : 1);
  return Array.from({ length: count }, (_, i) => sampleOf(drawn(kind, FIRST_SEED + i))).flat();
}

const samples = Object.keys(KINDS)
  .filter((kind) => !kind.startsWith("average"))
  .flatMap(samplesOf);
const sizes = fitSizes(
  COUNT_CAUSES.map(({ size }) => size),
  samples,
  THRESHOLD,
);
printTable(
  `From ${samples.length} contracts`,
  ["Cause", "Fitted", "In use"],
  COUNT_CAUSES.map(({ because, size }, i) => [because, sizes[i].toPrecision(2), size]),
);
