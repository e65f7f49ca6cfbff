// Writes test/fixtures/closes.json: node bench/closes/simulate.js. It keeps the answers that it already has.
const fs = require("node:fs");
const path = require("node:path");
const { ROOT, loadSource } = require("../support/source");
const { contracts } = require("./contracts");

const FIXTURE = path.join(ROOT, "test", "fixtures", "closes.json");
const { simulateResets, simulateTriggers, solveCountGrid } = loadSource(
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

function reference(convertible, seed) {
  const { calls = [], puts = [] } = convertible.bond;
  if (calls.length + puts.length === 0) return simulateTo(0.003, simulateResets, convertible, seed);
  const [{ days, window }, second] = [...calls, ...puts].filter(({ trigger }) => trigger);
  const fitsGrid = !second && (days === window || window <= 8);
  if (fitsGrid) return { method: "count grid", ...solveCountGrid(convertible) };
  return simulateTo(0.008, simulateTriggers, convertible, seed);
}

const stored = fs.existsSync(FIXTURE) ? JSON.parse(fs.readFileSync(FIXTURE, "utf8")) : [];
const lines = [];
const save = () => fs.writeFileSync(FIXTURE, `[\n${lines.join(",\n")}\n]\n`);
for (const [seed, { id, convertible }] of contracts.entries()) {
  const known = stored.find((row) => JSON.stringify(row.convertible) === JSON.stringify(convertible));
  const { method, price, error } = known ?? reference(convertible, seed);
  const row = { id, method, price: Number(price.toFixed(4)), error: Number(error.toFixed(4)), convertible };
  if (!known) console.log(`${id}: ${row.price} ± ${row.error} (${method})`);
  lines.push(JSON.stringify(row));
  if (!known) save();
}
save();
