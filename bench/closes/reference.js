const { loadSource } = require("../support/source");

const { simulateResets, simulateTriggers, solveCountGrid, value, withoutAverages, worthOfAveraging } = loadSource(
  "src/measures/valuation",
  "test/support/simulation/average-grid",
  "test/support/simulation/resets",
  "test/support/simulation/triggers",
  "test/support/simulation/count-grid",
);

/** Runs a pilot, then as many paths as it says are needed for this standard error. */
function simulateTo(error, simulate, convertible, seed) {
  let [paths, result] = [10000, simulate(convertible, 10000, seed)];
  while (result.error > error) {
    paths = Math.ceil(paths * Math.min(1.4 * (result.error / error) ** 2, 8));
    result = simulate(convertible, paths, seed);
  }
  return { method: "simulation", ...result };
}

/** The price from daily closes: on a grid that carries the count where that is small enough, or else simulated. */
function reference(convertible, seed) {
  const { calls = [], puts = [] } = convertible.bond;
  const { dividends, dividendYield, stockRecovery } = convertible.market;
  const isHeldOn = convertible.bond.conversionStart || !(dividends || dividendYield || stockRecovery);
  if (calls.length + puts.length === 0)
    return isHeldOn
      ? simulateTo(0.004, simulateResets, convertible, seed)
      : { method: "count grid", ...solveCountGrid(convertible) };
  const counts = [...calls, ...puts].some(({ days }) => days);
  const { resets = [] } = convertible.bond;
  if (!counts) {
    const { price } = value({ ...withoutAverages(convertible), settings: { accuracy: "Fine" } });
    const looks = calls.some(({ trigger }) => trigger < 1.2) ? 4 : 1;
    return { method: "average grid", price: price + worthOfAveraging(convertible, looks), error: 0 };
  }
  const [{ days, window }, second] = [...calls, ...puts].filter(({ trigger }) => trigger);
  const hasSeveralMeans = resets.filter(({ averageDays }) => averageDays).length > 1;
  const fitsGrid =
    !second && !hasSeveralMeans && !convertible.settings?.callCushion && (days === window || window <= 8);
  if (fitsGrid) return { method: "count grid", ...solveCountGrid(convertible) };
  return simulateTo(0.008, simulateTriggers, convertible, seed);
}

/** Undefined where the bond has terms that neither the grid nor the simulation takes. */
function referenceIfAny(convertible, seed) {
  try {
    return reference(convertible, seed);
  } catch (error) {
    if (/^(The grid|The simulation|A window this long)/.test(error.message)) return undefined;
    throw error;
  }
}

module.exports = { reference, referenceIfAny };
