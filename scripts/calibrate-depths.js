// Measures where a walk stands when it first holds Days of Window at some depth past the trigger, and writes the table
// that a cushion is priced from: node scripts/calibrate-depths.js [walks].
// Run calibrate-counting.js before it, and Prettier on the table after it.
const { writeFileSync } = require("node:fs");
const path = require("node:path");
const { normal, uniform } = require("./random-walk");
const { loadSource } = require("../bench/support/source");

const { OVERSHOOTS } = loadSource("src/contract/timeline/count/overshoots");

const WALKS = Number(process.argv[2] ?? 200000);
const WINDOWS = [1, 2, 3, 5, 10, 30];
const [POINTS, SPACING] = [10, 1 / 3];
// A walk this far below the trigger, with no close counted, is as good as one that starts afresh.
const FAR = 6;

/** By Days less 1, in a day's deviations. */
function depthsOf(window) {
  const { mean, variance } = OVERSHOOTS.find((row) => row.window === window);
  return mean.map((_, i) => {
    const rootMeanSquare = Math.sqrt((i + 1) * (mean[i] ** 2 + variance[i]));
    return Array.from({ length: POINTS }, (_, point) => point * SPACING * rootMeanSquare);
  });
}

const shares = (values) => Array.from(values, (value) => Math.round((1e4 * value) / values[0]));

/** The mean and variance of the excess over each depth. A calendar day has variance 1. */
function measure(window) {
  const depths = depthsOf(window);
  const [sums, squares] = [0, 1].map(() => depths.map(() => new Float64Array(POINTS)));
  const [met, reached] = [new Uint8Array(window), new Uint8Array(window)];
  /** The first `count` rules are used at each depth up to `highest`, at `x` if that is beyond it. */
  const use = (count, highest, x) => {
    for (let rule = 0; rule < count; rule++) {
      for (; reached[rule] < POINTS && depths[rule][reached[rule]] <= highest; reached[rule]++) {
        const excess = Math.max(0, x - depths[rule][reached[rule]]);
        sums[rule][reached[rule]] += excess / WALKS;
        squares[rule][reached[rule]] += (excess * excess) / WALKS;
      }
    }
  };
  for (let walk = 0; walk < WALKS; walk++) {
    met.fill(0);
    reached.fill(0);
    let [x, count] = [-Infinity, 0];
    for (let close = 0, weekday = 0; reached[window - 1] < POINTS; close++, weekday = (weekday + 1) % 5) {
      if (count === 0 && x < -2 * FAR) [x, weekday] = [-FAR * (1 + uniform()), Math.floor(5 * uniform())];
      const wait = weekday === 0 ? 3 : 1;
      const next = x + normal() * Math.sqrt(wait);
      // The highest point of the bridge between two closes.
      if (count > 0) use(count, (x + next + Math.sqrt((next - x) ** 2 - 2 * wait * Math.log(uniform()))) / 2, 0);
      const [before, hit] = [count, next >= 0 ? 1 : 0];
      count += hit - met[close % window];
      met[close % window] = hit;
      if (count > before) use(count, next, next);
      x = next;
    }
  }
  const variances = sums.map((means, rule) => means.map((mean, point) => squares[rule][point] - mean * mean));
  return { window, excess: sums.map(shares), variance: variances.map(shares) };
}

const table = `// Written by scripts/calibrate-depths.js from ${WALKS} walks for each window.
import type { Depths } from "./countingRule";

/** Point i of a row is at i DEPTH_SPACING times the root mean square of the rule's overshoot. */
export const DEPTH_SPACING = 1 / ${1 / SPACING};

export const DEPTHS: readonly Depths[] = ${JSON.stringify(WINDOWS.map(measure))};
`;
writeFileSync(path.join(__dirname, "../src/contract/timeline/count/depths.ts"), table);
