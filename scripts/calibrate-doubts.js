// Fits the size of each cause of doubt in src/measures/valuation/doubt, and prints it beside the size in use:
// node scripts/calibrate-doubts.js [draws of each kind]. The default takes about half an hour.
const { drawn } = require("../bench/closes/drawn");
const { atFine, isSolvedDaily } = require("../bench/closes/methods");
const { printTable } = require("../bench/support/report");
const { loadSource } = require("../bench/support/source");

const { COUNT_CAUSES, quickPrice, resolveTimeline, stakesOf, value } = loadSource(
  "src/contract/timeline",
  "src/measures/valuation",
  "src/measures/valuation/doubt",
);

/** The stand-ins' error is taken as Student's t, whose variance is a floor plus a term for each cause. */
const [FREEDOM, FLOOR] = [30, 0.005 ** 2];
const ROUNDS = 300;

function sampleOf({ convertible }) {
  const fine = value(atFine(convertible));
  const timeline = resolveTimeline(convertible, "Exact");
  const squares = stakesOf(timeline, timeline.parity).map((stake) => stake * stake);
  return isSolvedDaily(fine) ? [{ squares, squaredError: (quickPrice(convertible) - fine.price) ** 2 }] : [];
}

/** One step toward the greatest likelihood, which keeps every term positive. */
function improved(terms, samples) {
  const [found, expected] = [terms.map(() => 1e-12), terms.map(() => 1e-12)];
  for (const { squares, squaredError } of samples) {
    const variance = squares.reduce((sum, square, i) => sum + terms[i] * square, FLOOR);
    const surprise = ((FREEDOM + 1) * squaredError) / (FREEDOM * variance + squaredError);
    for (const [i, square] of squares.entries()) {
      found[i] += (square * surprise) / variance;
      expected[i] += square / variance;
    }
  }
  return terms.map((term, i) => term * (found[i] / expected[i]) ** 0.7);
}

const seeds = Array.from({ length: Number(process.argv[2] ?? 4000) }, (_, seed) => seed);
const samples = ["countAndMore", "anyFeatures"].flatMap((kind) => seeds.flatMap((seed) => sampleOf(drawn(kind, seed))));
let terms = COUNT_CAUSES.map(() => 1e-5);
for (let round = 0; round < ROUNDS; round++) terms = improved(terms, samples);
printTable(
  `From ${samples.length} contracts`,
  ["Cause", "Fitted", "In use"],
  COUNT_CAUSES.map(({ because, size }, i) => [because, Math.sqrt(terms[i]).toPrecision(2), size]),
);
