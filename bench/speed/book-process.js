// Prices drawn books on the command's pool of threads, in a process of its own so that its peak memory is the book's.
const { loadSource } = require("../support/source");
const { tick } = require("./timing");

const { createFunctions, createPool, drawContract, startThread, toBookArguments } = loadSource(
  "src/sheet",
  "src/functions/pool",
  "src/cli/book/threads",
  "test/support/contracts",
);

const MIX = 1000;
const contracts = Array.from({ length: MIX }, (_, seed) => drawContract(seed));

/** Every book is the same mix over and over, each bond at a stock price of its own. */
function drawBook(size) {
  const convertibles = Array.from({ length: size }, (_, row) => {
    const { market, ...rest } = contracts[row % MIX];
    return { ...rest, market: { ...market, stockPrice: market.stockPrice * tick() } };
  });
  return toBookArguments(convertibles, ["Price", "Delta", "Gamma"]);
}

const pool = createPool({ size: Number(process.argv[2]), startWorker: startThread });
const { BOOK } = createFunctions(pool.execute);

process.on("message", async (size) => {
  const terms = drawBook(size);
  const started = performance.now();
  const table = await BOOK(...terms);
  const milliseconds = performance.now() - started;
  const priced = table.filter(([price]) => typeof price === "number").length;
  process.send({
    milliseconds,
    priced,
    threaded: pool.usesWorkers(),
    megabytes: process.resourceUsage().maxRSS / 1024,
  });
});
process.on("disconnect", () => pool.close());
