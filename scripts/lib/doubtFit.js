/**
 * Fits the size of each cause of doubt to the choice that it serves. A price that is solved close by close costs 1, and
 * an error that the stand-ins are left to make costs more the larger it is.
 */

/** An error of 0.06 points costs this much. That grows with its square, up to `MOST` times as much. */
const [MISS, MOST] = [9, 60];
/** Points: errors begin to cost at the first, and do so in full from the second. */
const [HARMLESS, HARMFUL] = [0.035, 0.055];
/** How sharply the chance of being solved close by close rises with the doubt's square. */
const SHARPNESS = 2.5;
/** Holds the log of each size near the one in use, since some causes are too rare to fit. */
const PULL = 8;
const [ROUNDS, RATE] = [90, 0.12];

function costOfMiss(error) {
  const share = Math.max(0, Math.min(1, (Math.abs(error) - HARMLESS) / (HARMFUL - HARMLESS)));
  return MISS * share * Math.min(MOST, Math.max(1, (error / 0.06) ** 2));
}

/** How the cost falls with the log of each size. */
function slopesOf(sizes, samples, threshold) {
  const slopes = sizes.map(() => 0);
  for (const { stakes, error } of samples) {
    const squares = stakes.map((stake, i) => (stake * sizes[i]) ** 2);
    const total = squares.reduce((sum, square) => sum + square, 1e-9);
    const share = 1 / (1 + (threshold ** 2 / total) ** SHARPNESS);
    const slope = (2 * (costOfMiss(error) - 1) * SHARPNESS * share * (1 - share)) / total;
    for (const [i, square] of squares.entries()) slopes[i] += slope * square;
  }
  return slopes;
}

/** Each sample has the `stakes` of every cause and the stand-ins' `error`. `threshold` is the doubt that decides. */
function fitSizes(inUse, samples, threshold) {
  let sizes = inUse;
  let [means, squares] = [inUse.map(() => 0), undefined];
  for (let round = 0; round < ROUNDS; round++) {
    const slopes = slopesOf(sizes, samples, threshold).map(
      (slope, i) => slope - 2 * PULL * Math.log(sizes[i] / inUse[i]),
    );
    means = slopes.map((slope, i) => 0.6 * means[i] + 0.4 * slope);
    squares = slopes.map((slope, i) => 0.9 * (squares?.[i] ?? slope ** 2) + 0.1 * slope ** 2);
    sizes = sizes.map(
      (size, i) => size * Math.exp((RATE * (1 - round / ROUNDS) * means[i]) / Math.sqrt(squares[i] + 1)),
    );
  }
  return sizes;
}

module.exports = { fitSizes };
