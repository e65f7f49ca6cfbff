const path = require("node:path");
const { buildSync } = require("esbuild");
const { chromium } = require("playwright-core");
const { launchOptions } = require("./lib/chromium");
const { ROOT, runMain } = require("./lib/run");

/** In the order of the study sheet's charts. */
const STUDY = ["price", "delta", "gamma", "price-difference", "delta-difference", "gamma-difference", "jump"];

const image = (name) => path.join(ROOT, `docs/images/${name}.png`);

async function openPage(browser, viewport, html, entry) {
  const page = await browser.newPage({ viewport, deviceScaleFactor: 2 });
  const options = { entryPoints: [path.join(ROOT, entry)], bundle: true, write: false, globalName: "entry" };
  await page.setContent(`<!doctype html>${html}`);
  await page.addScriptTag({ content: buildSync({ ...options, jsx: "automatic", minify: true }).outputFiles[0].text });
  return page;
}

async function drawStudy(browser) {
  const html = "<style>figure { position: relative; width: 420px; height: 280px; margin: 0 }</style><body>";
  const page = await openPage(browser, { width: 440, height: 2000 }, html, "scripts/lib/studyPlots.ts");
  await page.evaluate("entry.drawStudy()");
  for (const [index, name] of STUDY.entries()) {
    await page
      .locator("figure")
      .nth(index)
      .screenshot({ path: image(`study-${name}`) });
  }
}

async function photographPane(browser) {
  const html = '<body style="margin: 0"><div id="pane" style="height: 100vh">';
  const page = await openPage(browser, { width: 320, height: 720 }, html, "test/taskpane/support/page.ts");
  await page.getByRole("button", { name: "Insert example" }).click();
  await page.getByRole("menuitem", { name: "US callable" }).click();
  await page.getByLabel("Notice days").fill("45");
  await page.getByLabel("Make-whole cash").fill("2");
  await page.locator('[aria-label="Preview"][aria-busy="false"]').waitFor();
  await page.mouse.move(0, 400);
  for (const theme of ["light", "dark"]) {
    await page.evaluate(`page.pane.setDark(${theme === "dark"}); new Promise((done) => requestIdleCallback(done))`);
    await page.screenshot({ path: image(`pane-${theme}`), animations: "disabled" });
  }
}

/** Draws the documentation's plots from the engine, and takes its pictures of the pane. */
runMain(async () => {
  const browser = await chromium.launch(launchOptions());
  try {
    await drawStudy(browser);
    await photographPane(browser);
  } finally {
    await browser.close();
  }
});
