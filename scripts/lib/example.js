const BOND = [
  ["Maturity", 5],
  ["Conversion price", 100],
  ["Coupon", 0.01],
];
const MARKET = [
  ["Stock price", 80],
  ["Volatility", 0.3],
  ["Rate", 0.03],
  ["Credit spread", 0.02],
];
const RESET_YEARS = [[], [1], [1, 2, 3]];
const FLOOR = 0.8;
const COLUMNS = ["PRICE", "DELTA", "GAMMA", "VEGA"];

function describe(block) {
  return block.map(([label, value]) => `${label} ${value}`).join(", ");
}

async function priceRow(CB, years) {
  const resets = years.length > 0 ? [["Date", "Floor"], ...years.map((year) => [year, FLOOR])] : null;
  const values = await Promise.all(COLUMNS.map((name) => CB[name](BOND, MARKET, null, null, resets)));
  return [String(years.length), ...values.map((value) => value.toFixed(4))];
}

/** One bond with 0, 1 and 3 resets, priced by the worksheet functions. */
async function exampleTable(CB) {
  const header = ["Resets", ...COLUMNS.map((name) => `CB.${name}`)];
  const rows = await Promise.all(RESET_YEARS.map((years) => priceRow(CB, years)));
  return [
    "An example convertible, priced by the add-in's own functions:",
    `  Bond    ${describe(BOND)}`,
    `  Market  ${describe(MARKET)}`,
    `  Resets  yearly and downward, to no less than ${100 * FLOOR}% of the initial conversion price`,
    "",
    ...[header, ...rows].map((row) => row.map((cell, index) => cell.padStart(index === 0 ? 8 : 11)).join("")),
  ].join("\n");
}

module.exports = { exampleTable };
