const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");
const { launchOptions } = require("./lib/chromium");
const { ROOT, runMain } = require("./lib/run");

const SIZES = [16, 32, 64, 80];

/** Draws assets/icon.svg at the sizes that the manifest names. */
runMain(async () => {
  const drawing = fs.readFileSync(path.join(ROOT, "assets/icon.svg"), "utf8");
  const browser = await chromium.launch(launchOptions());
  const page = await browser.newPage();
  await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${drawing}`);
  for (const size of SIZES) {
    await page.setViewportSize({ width: size, height: size });
    await page.screenshot({ path: path.join(ROOT, `assets/icon-${size}.png`), omitBackground: true });
  }
  await browser.close();
});
