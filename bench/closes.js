// Holds counted triggers and averaged resets against daily closes: node bench/closes.js [--show 8] [--match "20 of 30"]
// With --drawn 80 [--from 60000] [--kinds call,put] it draws that many of each kind and simulates them, in place of the
// stored ones. With --against Fine it holds Standard against Refix's own close-by-close price, which is far quicker.
const { parseArgs } = require("node:util");
const stored = require("../test/fixtures/closes.json");
const { drawn, KINDS } = require("./closes/drawn");
const { atFine, isSolvedDaily } = require("./closes/methods");
const { referenceIfAny } = require("./closes/reference");
const { printTable, rootMeanSquare, worst } = require("./support/report");
const { loadSource } = require("./support/source");

const options = {
  show: { type: "string", default: "8" },
  match: { type: "string", default: "" },
  drawn: { type: "string" },
  from: { type: "string", default: "60000" },
  kinds: { type: "string", default: Object.keys(KINDS).join() },
  against: { type: "string", default: "references" },
};
const { show, match, drawn: count, from, kinds, against } = parseArgs({ options }).values;
const { quickPrice, value } = loadSource("src/measures/valuation");

function fineReference(convertible) {
  const fine = value(atFine(convertible));
  return isSolvedDaily(fine) ? { method: "Fine", price: fine.price, error: 0 } : undefined;
}

function referencesOf(kind) {
  if (count === undefined) return stored.filter(({ id }) => id.startsWith(`${kind} `) && id.includes(match));
  return Array.from({ length: Number(count) }, (_, i) => Number(from) + i)
    .map((seed) => ({ seed, ...drawn(kind, seed) }))
    .filter(({ id }) => id.includes(match))
    .map((row) => ({ ...row, ...(against === "Fine" ? fineReference : referenceIfAny)(row.convertible, row.seed) }))
    .filter(({ price }) => price !== undefined);
}

const PRICERS = {
  "Stand-ins alone": (convertible) => ({ price: quickPrice(convertible) }),
  Standard: value,
  ...(against !== "Fine" && { Fine: (convertible) => value(atFine(convertible)) }),
};

for (const kind of kinds.split(",")) {
  const tolerance = kind.startsWith("average") ? 0.02 : 0.05;
  const references = referencesOf(kind);
  for (const [name, pricer] of references.length > 0 ? Object.entries(PRICERS) : []) {
    const rows = references.map((row) => {
      const valuation = pricer(row.convertible);
      return { ...row, miss: valuation.price - row.price, isDaily: isSolvedDaily(valuation) };
    });
    const outside = rows.filter(({ miss }) => !(Math.abs(miss) <= tolerance)).length;
    const daily = rows.filter(({ isDaily }) => isDaily).length;
    printTable(
      `${KINDS[kind].title}, ${name}: ${outside} of ${rows.length} outside ${tolerance}, ` +
        `root mean square ${rootMeanSquare(rows).toFixed(4)}, ${daily} close by close`,
      ["Worst contracts", "Reference", "Its error", "From", "Refix less it"],
      worst(rows, Number(show)).map((row) => [
        row.id,
        row.price.toFixed(4),
        row.error.toFixed(4),
        row.method,
        row.miss.toFixed(4),
      ]),
    );
    if (outside > 0 && name !== "Stand-ins alone") process.exitCode = 1;
  }
}
