/** Milliseconds. */
const WARM_UP = 400;
const BATCH = 15;

let ticks = 0;

/** A factor within 0.1% of 1 that never repeats, so that no cache can help. */
function tick() {
  return 1 + 0.002 * (((++ticks * Math.SQRT2) % 1) - 0.5);
}

function median(values) {
  return [...values].sort((left, right) => left - right)[values.length >> 1];
}

/** Milliseconds of processor time since `start`. Windows counts it too coarsely for a short batch. */
function processorTime(start) {
  const { user, system } = process.cpuUsage(start);
  return process.platform === "win32" ? Infinity : (user + system) / 1000;
}

/** Makes a side for `race` out of one call, which may be async. Time lost to other programs is not counted. */
function repeated(call) {
  return async (count) => {
    const [started, usage] = [performance.now(), process.cpuUsage()];
    for (let index = 0; index < count; index++) await call();
    return Math.min(performance.now() - started, processorTime(usage));
  };
}

/** Warms a side up, and finds how many calls fill a batch. */
async function batchSize(side) {
  let count = 1;
  for (let spent = 0; spent < WARM_UP;) {
    const time = await side(count);
    spent += time;
    count = Math.max(1, Math.min(4 * count, Math.round((count * BATCH) / time)));
  }
  return count;
}

/**
 * Milliseconds a call for each side. A side makes so many calls and returns the time they took. The sides take
 * turns, so that a change in the machine's load falls on all alike, and each gets the median of its rounds.
 */
async function race(sides, rounds = 21) {
  const counts = [];
  for (const side of sides) counts.push(await batchSize(side));
  const times = sides.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, side] of sides.entries()) times[index].push((await side(counts[index])) / counts[index]);
  }
  return times.map(median);
}

function formatTime(milliseconds) {
  return milliseconds >= 1000 ? `${(milliseconds / 1000).toFixed(2)} s` : `${milliseconds.toPrecision(3)} ms`;
}

function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

module.exports = { formatTime, geometricMean, median, race, repeated, tick };
