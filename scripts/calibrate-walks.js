// Measures when, and how far past the trigger, a walk that starts on it meets Days of Window, and writes the tables that
// the days just ahead are priced from: node scripts/calibrate-walks.js [walks].
// Run calibrate-counting.js before it, and Prettier on the tables after it.
const { writeFileSync } = require("node:fs");
const path = require("node:path");
const { loadSource } = require("../bench/support/source");
const { normal, uniform } = require("./random-walk");

const { overshootOf } = loadSource("src/contract/timeline/count/countingRule");

const WALKS = Number(process.argv[2] ?? 400000);
const WINDOWS = [1, 2, 3, 5, 10, 20, 30];
const [POINTS, SPACING] = [10, 0.22];
const PHASE_DAYS = [1, 2, 3, 4, 5, 7, 10, 15, 20, 30];
// A walk this far below the trigger, with no close counted, has forgotten the weekday.
const FAR = 4;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const closesTo = (point, window) => (window + 2) * (SPACING * point) ** 2;
const meansOf = (window) =>
  Array.from({ length: window + 1 }, (_, days) => days && overshootOf({ days, closes: window }).mean * Math.sqrt(365));

/** For each Days, the chance that the count is first met at each close. A calendar day has variance 1. */
function measure(window) {
  const horizon = Math.ceil(closesTo(POINTS - 1, window)) + window + 2;
  const firsts = Array.from({ length: window + 1 }, () => new Float64Array(horizon + 1));
  const met = new Uint8Array(window);
  for (let walk = 0; walk < WALKS; walk++) {
    met.fill(0);
    const start = 7 * uniform();
    const weekday = start < 3 ? 0 : Math.floor(start) - 2;
    let x = normal() * Math.sqrt(start < 3 ? 3 - start : 1 - (start % 1));
    for (let close = 1, count = 0, most = 0; close <= horizon && most < window; close++) {
      const hit = x >= 0 ? 1 : 0;
      count += hit - met[close % window];
      met[close % window] = hit;
      if (count > most) firsts[(most = count)][close] += 1 / WALKS;
      x += (weekday + close) % 5 === 0 ? Math.sqrt(3) * normal() : normal();
    }
  }
  return firsts;
}

/** The running total at the table's points, which start from the first close on which it can be more than 0. */
function sample(byClose, first, window) {
  const totalTo = (close) => sum(byClose.subarray(0, first + close + 1));
  return Array.from({ length: POINTS }, (_, point) => {
    const later = closesTo(point, window);
    const whole = Math.floor(later);
    const share = (Math.sqrt(later) - Math.sqrt(whole)) / (Math.sqrt(whole + 1) - Math.sqrt(whole));
    return Math.round(1e4 * ((1 - share) * totalTo(whole) + share * totalTo(whole + 1)));
  });
}

function tabulate(window) {
  const [, ...firsts] = measure(window);
  return { window, met: firsts.map((byClose, i) => sample(byClose, i + 1, window)) };
}

/**
 * For each Days, of 30 or in a row, how far beyond the mean overshoot a walk ends that is on the trigger `wait` before
 * a close.
 */
function measurePhase(firstWeekday, wait, inARow) {
  const means = inARow ? meansOf(30).map((_, days) => days && meansOf(days)[days]) : meansOf(30);
  const beyond = means.map(() => 0);
  const met = new Uint8Array(30);
  for (let walk = 0; walk < WALKS; walk++) {
    met.fill(0);
    let x = Math.sqrt(wait || 1e-9) * normal();
    for (let close = 0, count = 0, most = 0; most < 30 && (count > 0 || x > -FAR); close++) {
      const hit = x >= 0 ? 1 : 0;
      count = inARow ? hit * (count + 1) : count + hit - met[close % 30];
      met[close % 30] = hit;
      if (count > most) beyond[(most = count)] += (x - means[count]) / WALKS;
      x += (firstWeekday + close) % 5 === 4 ? Math.sqrt(3) * normal() : normal();
    }
  }
  return beyond;
}

function tabulatePhases(inARow) {
  const gaps = [3, 1, 1, 1, 1];
  const measured = gaps.flatMap((gap, weekday) =>
    [0, 0.25, 1].map((share) => measurePhase(weekday, share * gap, inARow)),
  );
  return PHASE_DAYS.map((days) => {
    // The mean over the week is 0 but for noise. These weights integrate a parabola in the root of the wait.
    const mean = sum(measured.map((row, i) => (row[days] * gaps[Math.floor(i / 3)] * [0, 2, 1][i % 3]) / 21));
    return { days, beyond: measured.map((row) => Math.round(1e4 * (row[days] - mean))) };
  });
}

const walks = `// Written by scripts/calibrate-walks.js from ${WALKS} walks for each window.
import type { Walks } from "./countingRule";

/** Point i of a row is (window + 2) (i SPACING)² closes after the first on which the row can be more than 0. */
export const SPACING = ${SPACING};

export const WALKS: readonly Walks[] = ${JSON.stringify(WINDOWS.map(tabulate))};
`;

const phases = `// Written by scripts/calibrate-walks.js from ${WALKS} walks for each point of the week.

/**
 * How far beyond the mean overshoot a walk ends, in ten-thousandths of a day's deviation, by when it reaches the
 * trigger: for each close from Monday's, with none, a quarter and all of the time since the previous close to go.
 */
export type Phases = readonly { days: number; beyond: readonly number[] }[];

export const OF_THIRTY: Phases = ${JSON.stringify(tabulatePhases(false))};

export const IN_A_ROW: Phases = ${JSON.stringify(tabulatePhases(true))};
`;
writeFileSync(path.join(__dirname, "../src/contract/timeline/count/walks.ts"), walks);
writeFileSync(path.join(__dirname, "../src/contract/timeline/count/phases.ts"), phases);
