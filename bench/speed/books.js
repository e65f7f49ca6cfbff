const { fork } = require("node:child_process");
const { once } = require("node:events");
const path = require("node:path");
const { printTable } = require("../support/report");
const { formatTime, median } = require("./timing");

function startPool(workers) {
  const child = fork(path.join(__dirname, "book-process.js"), [String(workers)]);
  const ended = new AbortController();
  child.on("exit", () => ended.abort());
  const price = async (size) => {
    child.send(size);
    const [run] = await once(child, "message", { signal: ended.signal });
    if (!run.threaded) throw new Error("The worker threads did not start. Build them with: npm run build -- cli");
    if (run.priced !== size) throw new Error(`Only ${run.priced} of ${size} bonds were priced.`);
    return run;
  };
  return { price, stop: () => child.disconnect() };
}

/** `CB.BOOK` on contracts drawn across all features: reading, pricing on warm threads, and the table of results. */
async function books() {
  const [one, two] = [1, 2].map(startPool);
  const [alone, paired, large] = [[], [], []];
  try {
    for (const pool of [one, two, one, two]) await pool.price(1000);
    for (let round = 0; round < 5; round++) {
      alone.push(await one.price(1000));
      paired.push(await two.price(1000));
      if (round % 2 === 0) large.push(await two.price(10000));
    }
  } finally {
    [one, two].forEach((pool) => pool.stop());
  }
  const [aloneTime, pairedTime, largeTime] = [alone, paired, large].map((runs) =>
    median(runs.map((run) => run.milliseconds)),
  );
  printTable(
    "Price, delta and gamma of a mixed book",
    ["Book", "Time"],
    [
      ["1,000 bonds, one worker", formatTime(aloneTime)],
      ["1,000 bonds, two workers", formatTime(pairedTime)],
      ["10,000 bonds, two workers", formatTime(largeTime)],
    ],
  );
  return [
    { work: "1,000 bonds, one worker over two", figure: aloneTime / pairedTime, least: 1.7 },
    { work: "10,000 bonds over 1,000", figure: largeTime / pairedTime, most: 11 },
    { work: "10,000 bonds, peak memory in MB", figure: large.at(-1).megabytes, most: 500 },
  ];
}

module.exports = { books };
