const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");
const { launchOptions } = require("../../scripts/lib/chromium");
const { printTable, rootMeanSquare } = require("../support/report");
const { ROOT } = require("../support/source");
const { MISSING, startQuantLib } = require("./quantlib");
const { CONTRACTS } = require("./rival");
const { solving, value } = require("./subjects");
const { formatTime, geometricMean, race } = require("./timing");

const PICTURE = path.join(ROOT, "docs", "images", "error-against-time.png");
const CHART_SCRIPT = path.join(path.dirname(require.resolve("chart.js")), "chart.umd.js");

/** One point for the five contracts. */
async function measurePoint(truths, label, price, side) {
  const misses = [];
  for (const [index, { convertible }] of CONTRACTS.entries()) {
    misses.push({ miss: (await price(convertible)) - truths[index] });
  }
  const times = await race(
    CONTRACTS.map(({ convertible }) => side(convertible)),
    3,
  );
  return { label, x: geometricMean(times), y: rootMeanSquare(misses) };
}

/** Runs in the page. */
function drawChart(datasets) {
  const { Chart, document } = globalThis;
  Chart.defaults.font.size = 14;
  const decade = (number) =>
    Math.abs(Math.log10(number) - Math.round(Math.log10(number))) < 1e-9 ? `${number}` : null;
  const axis = (text) => ({
    type: "logarithmic",
    title: { display: true, text },
    ticks: { callback: decade },
    afterDataLimits: (scale) => Object.assign(scale, { min: scale.min / 2, max: scale.max * 2 }),
  });
  const labels = {
    id: "labels",
    afterDatasetsDraw: (chart) =>
      datasets.forEach(({ data, borderColor }, index) =>
        chart.getDatasetMeta(index).data.forEach(({ x, y }, point) => {
          Object.assign(chart.ctx, { fillStyle: borderColor, font: "12px sans-serif" }).fillText(
            data[point].label,
            x + 7,
            y - 7,
          );
        }),
      ),
  };
  new Chart(document.querySelector("canvas"), {
    type: "scatter",
    data: { datasets },
    plugins: [labels],
    options: {
      animation: false,
      showLine: true,
      maintainAspectRatio: false,
      layout: { padding: { right: 70 } },
      scales: { x: axis("Milliseconds a price"), y: axis("Root mean square error, points") },
    },
  });
}

async function savePicture(datasets) {
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 820, height: 480 }, deviceScaleFactor: 1.5 });
    await page.setContent('<body style="margin: 10px; height: 460px"><canvas></canvas></body>');
    await page.addScriptTag({ path: CHART_SCRIPT });
    await page.evaluate(drawChart, datasets);
    fs.mkdirSync(path.dirname(PICTURE), { recursive: true });
    await page.screenshot({ path: PICTURE });
  } finally {
    await browser.close();
  }
}

/** Draws error against time, as Refix's grid is refined and QuantLib's steps grow. */
async function plotErrorAgainstTime() {
  const quantLib = startQuantLib();
  if (!quantLib) throw new Error(MISSING);
  // The stored prices have only four decimals.
  const truths = CONTRACTS.map(({ convertible }) => value(convertible, { refinement: 20 }).price);
  const [ours, theirs] = [[], []];
  for (const refinement of [1, 2, 4, 8]) {
    const label = refinement === 1 ? "Standard" : `${refinement} times finer`;
    ours.push(
      await measurePoint(
        truths,
        label,
        (one) => value(one, { refinement }).price,
        (one) => solving(one, { refinement }),
      ),
    );
  }
  for (const steps of [100, 250, 500, 1000, 2000]) {
    theirs.push(
      await measurePoint(
        truths,
        `${steps} steps`,
        (one) => quantLib.price(one, steps),
        (one) => quantLib.side(one, steps),
      ),
    );
  }
  quantLib.stop();
  const series = (label, data, color) => ({ label, data, borderColor: color, backgroundColor: color, pointRadius: 4 });
  await savePicture([
    series("Refix", ours, "#0F6CBD"),
    series(`QuantLib ${quantLib.version}, binomial CRR`, theirs, "#C4501B"),
  ]);
  const rows = [...ours, ...theirs].map(({ label, x, y }) => [label, formatTime(x), y.toPrecision(2)]);
  printTable(`Drawn in ${path.relative(ROOT, PICTURE)}`, ["Grid", "Time", "Error"], rows);
  return [];
}

module.exports = { plotErrorAgainstTime };
