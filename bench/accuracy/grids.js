const { describeDraw, FEATURES } = require("../support/draws");
const { printTable, rootMeanSquare, worst } = require("../support/report");

const TF_TOLERANCE = 0.02;

/** Each check gives its miss and what it allows, from the Standard, Fine and much finer valuations. */
const CHECKS = {
  "Standard price": ({ standard, truth, tf }) => [standard.price - truth.price, tf ? TF_TOLERANCE : 0.005],
  "Fine price": ({ fine, truth, tf }) => [fine.price - truth.price, tf ? TF_TOLERANCE : 0.001],
  "Standard delta": ({ standard, truth }) => [standard.delta - truth.delta, 0.002],
  "Standard gamma": ({ standard, truth }) => [
    standard.gamma - truth.gamma,
    Math.max(0.03 * Math.abs(truth.gamma), 1e-4),
  ],
};

/** Standard and Fine against a much finer grid. Returns how many results are outside their tolerance. */
function compareGrids(value, draws, { refinement, show }) {
  const valued = draws.map((draw) => {
    const { convertible } = draw;
    const fine = value({ ...convertible, settings: { ...convertible.settings, accuracy: "Fine" } });
    const truth = value(convertible, { refinement });
    return { ...draw, standard: value(convertible), fine, truth, tf: draw.features.includes("tf") };
  });

  const summary = [];
  let failures = 0;
  for (const [name, check] of Object.entries(CHECKS)) {
    const rows = valued.map((row) => {
      const [miss, allowed] = check(row);
      return { ...row, miss, share: miss / allowed };
    });
    const isOutside = ({ share }) => !(Math.abs(share) <= 1);
    failures += rows.filter(isOutside).length;
    for (const tf of [false, true]) {
      const group = rows.filter((row) => row.tf === tf);
      if (group.length === 0) continue;
      const figures = [rootMeanSquare(group), worst(group, 1)[0].miss].map((figure) => figure.toFixed(5));
      summary.push([`${name}, ${tf ? "TF" : "Hazard"}`, group.length, group.filter(isOutside).length, ...figures]);
    }
    const ranked = worst(
      rows.map((row) => ({ row, miss: row.share })),
      show,
    );
    const lines = ranked.map(({ row }) => [describeDraw(row), row.miss.toFixed(5), Math.abs(row.share).toFixed(2)]);
    printTable(name, ["Worst contracts", "Error", "Of the tolerance"], lines);
  }
  printByFeature(valued);
  printTable(
    `Against a grid ${refinement} times finer`,
    ["", "Contracts", "Outside", "Root mean square", "Worst"],
    summary,
  );
  return failures;
}

function printByFeature(valued) {
  const lines = FEATURES.flatMap((feature) => {
    const group = valued.filter(({ features, tf }) => features.includes(feature) && tf === (feature === "tf"));
    const worstAt = (accuracy) => {
      const [{ seed, miss }] = worst(
        group.map((row) => ({ ...row, miss: row[accuracy].price - row.truth.price })),
        1,
      );
      return [miss.toFixed(5), seed];
    };
    return group.length > 0 ? [[feature, group.length, ...worstAt("standard"), ...worstAt("fine")]] : [];
  });
  printTable("Worst price error by feature", ["Feature", "Contracts", "Standard", "Seed", "Fine", "Seed"], lines);
}

module.exports = { compareGrids };
