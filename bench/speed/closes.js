const { drawn, KINDS } = require("../closes/drawn");
const { printTable } = require("../support/report");
const { pricing, variant } = require("./subjects");
const { formatTime, median } = require("./timing");

const [COUNT, FIRST_SEED] = [80, 40000];
const [ROUNDS, CALLS] = [9, 5];

/** Sides for `race`: the contract, and a twin that neither counts nor averages. */
function besideTwin(contract) {
  const { calls, puts, resets, face = 100 } = contract.convertible.bond;
  const oneTouch = (right) => ({ ...right, days: undefined, window: undefined });
  const twin = {
    face,
    calls: calls?.map(oneTouch),
    puts: puts?.map(oneTouch),
    resets: resets?.map((reset) => ({ ...reset, averageDays: undefined })),
  };
  return [pricing(variant(contract, { face })), pricing(variant(contract, twin, { averageSoFar: undefined }))];
}

/** What counting and averaging cost on drawn contracts. */
async function closesOverTwins() {
  const rows = [];
  for (const [kind, { title }] of Object.entries(KINDS)) {
    const pairs = Array.from({ length: COUNT }, (_, i) =>
      besideTwin(drawn(kind, FIRST_SEED + i)).map((side) => ({ side, times: [] })),
    );
    for (let round = 0; round < ROUNDS; round++) {
      for (const { side, times } of pairs.flat()) times.push((await side(CALLS)) / CALLS);
    }
    const times = pairs.map((pair) => pair.map((one) => median(one.times)));
    const ratios = times.map(([time, twin]) => time / twin);
    rows.push([
      title,
      formatTime(median(times.map(([time]) => time))),
      median(ratios).toFixed(1),
      ratios.filter((ratio) => ratio > 2).length,
      Math.max(...ratios).toFixed(1),
    ]);
  }
  const headings = ["Kind", "Median time", "Median ratio", "Over 2", "Worst"];
  printTable(`${COUNT} drawn contracts of each kind, over their plain twins`, headings, rows);
  return [];
}

module.exports = { besideTwin, closesOverTwins };
