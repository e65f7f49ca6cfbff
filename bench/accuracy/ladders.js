const { describeDraw } = require("../support/draws");
const { printTable, rootMeanSquare, worst } = require("../support/report");

const RUNGS = Array.from({ length: 41 }, (_, rung) => rung - 20);

/** The largest distance of a value from the cubic through the two on either side. A smooth curve has almost none. */
function roughness(values, isSmoothAround = () => true) {
  const gaps = values.slice(2, -2).map((middle, first) => {
    const [farBelow, below, , above, farAbove] = values.slice(first);
    return isSmoothAround(first) ? Math.abs(middle - (4 * (below + above) - farBelow - farAbove) / 6) : 0;
  });
  return Math.max(...gaps);
}

/** Which side of each trigger and of exercise the bond is on. The true price has a kink or a jump where that changes. */
function regime({ bond, settings }, { parity, gamma }) {
  const levels = [
    ...(bond.calls ?? []).map(
      ({ trigger, price }) => (trigger ? 100 * trigger : price) * (1 + (settings.callCushion ?? 0)),
    ),
    ...(bond.puts ?? []).map(({ trigger = 0 }) => 100 * trigger),
  ];
  return [Math.abs(gamma) < 1e-9, ...levels.map((level) => parity >= level)].join();
}

/** Each rung is priced afresh, as a trader's sheet would after a tick. */
function stockLadder(value, convertible) {
  const { market } = convertible;
  const rungs = RUNGS.map((rung) =>
    value({ ...convertible, market: { ...market, stockPrice: market.stockPrice * (1 + 0.001 * rung) } }),
  );
  const regimes = rungs.map((valuation) => regime(convertible, valuation));
  const isSmoothAround = (first) => new Set(regimes.slice(first, first + 5)).size === 1;
  return ["price", "delta"].map((name) =>
    roughness(
      rungs.map((rung) => rung[name]),
      isSmoothAround,
    ),
  );
}

function volatilityLadder(measure, convertible) {
  const { volatility } = convertible.market;
  const vegas = RUNGS.map((rung) => {
    const shift = 0.0005 * rung;
    const shifted = volatility.map?.((point) => ({ ...point, value: point.value + shift })) ?? volatility + shift;
    return measure({ ...convertible, market: { ...convertible.market, volatility: shifted } }, ["Vega"]).Vega;
  });
  return roughness(vegas);
}

/** Shows how much a moving grid makes price, delta and vega jump. */
function reportSmoothness({ value, measure }, draws, { show }) {
  const measured = draws.map((draw) => [
    ...stockLadder(value, draw.convertible),
    volatilityLadder(measure, draw.convertible),
  ]);
  const titles = [
    "Price along stock steps of 0.1%",
    "Delta along the same",
    "Vega along volatility steps of 0.05 points",
  ];
  titles.forEach((title, column) => {
    const rows = draws.map((draw, index) => ({ ...draw, miss: measured[index][column] }));
    printTable(
      `${title}: root mean square roughness ${rootMeanSquare(rows).toFixed(6)} over ${rows.length} ladders`,
      ["Roughest contracts", "Off the curve by"],
      worst(rows, Math.ceil(show / 2)).map((row) => [describeDraw(row), row.miss.toFixed(6)]),
    );
  });
}

module.exports = { reportSmoothness };
