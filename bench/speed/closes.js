const { drawn, KINDS } = require("../closes/drawn");
const { isSolvedDaily } = require("../closes/methods");
const { printTable } = require("../support/report");
const { loadSource } = require("../support/source");
const { pricing, variant } = require("./subjects");
const { formatTime, median, tick } = require("./timing");

const [COUNT, FIRST_SEED] = [40, 70000];
const BOOK_SIZE = 1000;
const [ROUNDS, CALLS] = [5, 5];
/** A price that takes this long is timed once. */
const SLOW_MS = 50;

/** The bond's terms without its counts and averages. */
function uncounted({ calls, puts, resets, face = 100 }) {
  const oneTouch = (right) => ({ ...right, days: undefined, window: undefined });
  return {
    face,
    calls: calls?.map(oneTouch),
    puts: puts?.map(oneTouch),
    resets: resets?.map((reset) => ({ ...reset, averageDays: undefined })),
  };
}

/** Sides for `race`: the contract, and a twin that neither counts nor averages. */
function besideTwin(contract) {
  const twin = uncounted(contract.convertible.bond);
  return [
    pricing(variant(contract, { face: twin.face })),
    pricing(variant(contract, twin, { averageSoFar: undefined })),
  ];
}

/** What counting and averaging cost on drawn contracts. All kinds take turns, as they would in a book. */
async function closesOverTwins() {
  const { value } = loadSource("src/measures/valuation");
  const kinds = Object.entries(KINDS).map(([kind, { title }]) => ({
    title,
    pairs: Array.from({ length: COUNT }, (_, i) => {
      const contract = drawn(kind, FIRST_SEED + i);
      const [own, twin] = besideTwin(contract).map((side) => ({ side, times: [] }));
      const started = performance.now();
      const isDaily = isSolvedDaily(value(contract.convertible));
      return { own, twin, isDaily, isSlow: isDaily || performance.now() - started > SLOW_MS };
    }),
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { own, twin, isSlow } of kinds.flatMap(({ pairs }) => pairs)) {
      if (isSlow && round < ROUNDS - 1) continue;
      const calls = isSlow ? 1 : CALLS;
      for (const { side, times } of [own, twin]) times.push((await side(calls)) / calls);
    }
  }
  const timeOf = ({ own }) => median(own.times);
  const ratioOf = (pair) => timeOf(pair) / median(pair.twin.times);
  const rows = kinds.map(({ title, pairs }) => {
    const [daily, quick] = [true, false].map((isDaily) => pairs.filter((pair) => pair.isDaily === isDaily));
    const ofDaily = daily.length > 0 ? [median(daily.map(timeOf)), Math.max(...daily.map(timeOf))] : [];
    return [
      title,
      formatTime(median(quick.map(timeOf))),
      median(quick.map(ratioOf)).toFixed(1),
      quick.filter((pair) => ratioOf(pair) > 2).length,
      daily.length,
      ofDaily.map(formatTime).join(", "),
    ];
  });
  const headings = ["Kind", "Stand-ins: median", "Median ratio", "Over 2", "Close by close", "Median, worst"];
  printTable(`${COUNT} drawn contracts of each kind, over their plain twins`, headings, rows);
  countedBooks();
  return [];
}

/** A rule's tables are made on its first price, so each book gets an engine that has priced nothing. */
function countedBooks() {
  const book = Array.from({ length: BOOK_SIZE }, (_, i) => drawn("call", FIRST_SEED + i).convertible);
  const books = {
    "Plain twins": book.map((terms) => ({ ...terms, bond: { ...terms.bond, ...uncounted(terms.bond) } })),
    Counted: book,
    "Counted, at Quick accuracy": book.map((terms) => ({ ...terms, settings: { accuracy: "Quick" } })),
    "Counted, with a cushion of 10%": book.map((terms) => ({ ...terms, settings: { callCushion: 0.1 } })),
  };
  const rows = Object.entries(books).map(([title, convertibles]) => {
    const { value } = loadSource("src/measures/valuation");
    const [first, ...later] = Array.from({ length: ROUNDS }, () => {
      const started = performance.now();
      for (const { market, ...terms } of convertibles)
        value({ ...terms, market: { ...market, stockPrice: market.stockPrice * tick() } });
      return performance.now() - started;
    });
    return [title, formatTime(first), formatTime(median(later))];
  });
  printTable(`The prices of ${BOOK_SIZE} soft calls, on one thread`, ["Book", "First time", "Later"], rows);
}

module.exports = { besideTwin, closesOverTwins };
