// Measures where a random walk stands when Days of Window is first met, and writes the table that the counting rule
// is priced from: node scripts/calibrate-counting.js [paths]
const { writeFileSync } = require("node:fs");
const path = require("node:path");
const { normal, uniform } = require("./random-walk");

const PATHS = Number(process.argv[2] ?? 500000);
// Each sixth close in a row brings another weekend, so the usual windows cannot be interpolated.
const WINDOWS = [...Array.from({ length: 30 }, (_, i) => i + 1), 40, 60, 120];
// A walk this far below the trigger, with no close counted, is as good as one that starts afresh.
const FAR = 7;

/** The mean and variance of the overshoot for each Days up to `window`, where a calendar day has variance 1. */
function measure(window) {
  const [sums, squares] = [new Float64Array(window + 1), new Float64Array(window + 1)];
  const met = new Uint8Array(window);
  for (let walk = 0; walk < PATHS; walk++) {
    met.fill(0);
    let [x, count, most] = [-Infinity, 0, 0];
    for (let close = 0, weekday = 0; most < window; close++, weekday = (weekday + 1) % 5) {
      if (count === 0 && x < -2 * FAR) [x, weekday] = [-FAR * (1 + uniform() / 2), Math.floor(5 * uniform())];
      x += normal() * (weekday === 0 ? Math.sqrt(3) : 1);
      count -= met[close % window];
      count += met[close % window] = x >= 0 ? 1 : 0;
      if (count <= most) continue;
      most = count;
      sums[count] += x;
      squares[count] += x * x;
    }
  }
  const means = Array.from(sums.subarray(1), (sum) => sum / PATHS);
  const variances = means.map((mean, i) => squares[i + 1] / PATHS - mean * mean);
  const rounded = (values, scale) => values.map((value, i) => Number((value / scale(i + 1)).toFixed(3)));
  return { window, mean: rounded(means, Math.sqrt), variance: rounded(variances, (days) => days) };
}

const table = `// Written by scripts/calibrate-counting.js from ${PATHS} walks for each window.

/**
 * How far a walk is past the trigger when the count is first met, for Days from 1 to \`window\`. The walk has variance 1
 * a calendar day and closes on weekdays. The mean is over the root of Days, and the variance over Days.
 */
export const OVERSHOOTS: readonly { window: number; mean: number[]; variance: number[] }[] = ${JSON.stringify(WINDOWS.map(measure))};
`;
writeFileSync(path.join(__dirname, "../src/contract/timeline/count/overshoots.ts"), table);
