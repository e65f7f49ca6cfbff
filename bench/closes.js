// Holds counted triggers and averaged resets against daily closes: node bench/closes.js [--show 8] [--match "20 of 30"]
// With --drawn 80 [--from 60000] it draws that many of each kind and simulates them, in place of the stored ones.
const { parseArgs } = require("node:util");
const stored = require("../test/fixtures/closes.json");
const { drawn, KINDS } = require("./closes/drawn");
const { reference } = require("./closes/reference");
const { printTable, rootMeanSquare, worst } = require("./support/report");
const { loadSource } = require("./support/source");

const options = {
  show: { type: "string", default: "8" },
  match: { type: "string", default: "" },
  drawn: { type: "string" },
  from: { type: "string", default: "60000" },
};
const { show, match, drawn: count, from } = parseArgs({ options }).values;
const { value } = loadSource("src/measures/valuation");

function referencesOf(kind) {
  if (count === undefined) return stored.filter(({ id }) => id.startsWith(`${kind} `) && id.includes(match));
  return Array.from({ length: Number(count) }, (_, i) => Number(from) + i)
    .map((seed) => ({ seed, ...drawn(kind, seed) }))
    .filter(({ id }) => id.includes(match))
    .map((row) => ({ ...row, ...reference(row.convertible, row.seed) }));
}

for (const [kind, { title }] of Object.entries(KINDS)) {
  const tolerance = kind.startsWith("average") ? 0.02 : 0.05;
  const rows = referencesOf(kind).map((row) => ({ ...row, miss: value(row.convertible).price - row.price }));
  if (rows.length === 0) continue;
  const outside = rows.filter(({ miss }) => !(Math.abs(miss) <= tolerance)).length;
  printTable(
    `${title}: ${outside} of ${rows.length} outside ${tolerance}, root mean square ${rootMeanSquare(rows).toFixed(4)}`,
    ["Worst contracts", "Reference", "Its error", "From", "Refix less it"],
    worst(rows, Number(show)).map((row) => [
      row.id,
      row.price.toFixed(4),
      row.error.toFixed(4),
      row.method,
      row.miss.toFixed(4),
    ]),
  );
  if (outside > 0) process.exitCode = 1;
}
