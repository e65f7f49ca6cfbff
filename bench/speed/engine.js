const { printTable } = require("../support/report");
const { reference, solving, value } = require("./subjects");
const { formatTime, race, repeated } = require("./timing");

/** The worst error at these stock prices, since at any one a coarse grid may be right by luck. */
function errorMeter(convertible) {
  const { market } = convertible;
  const nearby = [0.85, 0.93, 1, 1.08, 1.2].map((move) => ({
    ...convertible,
    market: { ...market, stockPrice: move * market.stockPrice },
  }));
  const truths = nearby.map((one) => value(one, { refinement: 12 }).price);
  return (options) => Math.max(...nearby.map((one, index) => Math.abs(value(one, options).price - truths[index])));
}

/** The paper's comparison: a reset as a jump condition, and as a further dimension refined to the same error. */
async function jumpBesideLayers() {
  const rows = [];
  for (const { id, convertible } of ["reset-1", "reset-1-two-way", "reset-3-previous"].map(reference)) {
    const errorOf = errorMeter(convertible);
    const jumpError = errorOf({});
    const choices = [1, 1.25, 1.5, 2, 2.5, 3, 4].map((refinement) => ({ forceLayers: true, refinement }));
    const options = choices.find((choice) => errorOf(choice) <= 1.1 * jumpError) ?? choices.at(-1);
    const [jump, layered] = await race([solving(convertible), solving(convertible, options)]);
    const { layers } = value(convertible, options).method;
    const times = (layered / jump).toFixed(1);
    rows.push([
      id,
      formatTime(jump),
      jumpError.toFixed(5),
      layers,
      formatTime(layered),
      errorOf(options).toFixed(5),
      times,
    ]);
  }
  const headings = ["Contract", "Jump", "Error", "Layers", "Their time", "Error", "Times as long"];
  printTable("Resets as a jump condition, and as layers at the same error", headings, rows);
  return [];
}

/** Implicit steps of the heat equation by the Thomas algorithm, factored once or at every step. */
function bareSweeps(nodes, steps, factorEachStep) {
  const [values, pivots, ratios] = [1, 0, 0].map((start) => new Float64Array(nodes).fill(start));
  const sides = new Float64Array(nodes).map((_, node) => -0.5 - node / nodes);
  const sweep = (factor) => {
    for (let node = 0, ratio = 0, last = 0; node < nodes; node++) {
      if (factor) {
        pivots[node] = 1 / (1 - sides[node] * (2 + ratio));
        ratio = ratios[node] = sides[node] * pivots[node];
      }
      last = values[node] = values[node] * pivots[node] - ratios[node] * last;
    }
    for (let node = nodes - 1, last = 1; node >= 0; node--) last = values[node] -= ratios[node] * last;
  };
  return repeated(() => {
    for (let step = 0; step < steps; step++) sweep(factorEachStep || step === 0);
  });
}

/** How far a whole solve is from the least that any implicit scheme must do. */
async function timePerNode() {
  const rows = [];
  for (const { id, convertible } of ["coupon-plain", "dividend-yield", "hard-call", "soft-call"].map(reference)) {
    const { nodes, steps, nodeSolves } = value(convertible).method;
    const sweeps = Math.round(nodeSolves / nodes);
    const times = await race([solving(convertible), bareSweeps(nodes, sweeps, true), bareSweeps(nodes, sweeps, false)]);
    rows.push([id, nodes, steps, sweeps, ...times.map((time) => ((1e6 * time) / (nodes * sweeps)).toFixed(1))]);
  }
  const headings = ["Contract", "Nodes", "Steps", "Sweeps in all", "Whole solve", "Bare sweep", "Factored once"];
  printTable(
    "Nanoseconds a node and sweep, over all stages and grids, beside a bare tridiagonal sweep",
    headings,
    rows,
  );
  return [];
}

module.exports = { jumpBesideLayers, timePerNode };
