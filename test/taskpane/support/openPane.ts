import { build } from "esbuild";
import type { Browser, Page } from "playwright-core";

const HTML =
  '<!doctype html><html lang="en" style="height:100%"><body style="height:100%;margin:0"><div id="pane" style="height:100%">';

export async function bundlePane(): Promise<string> {
  const define = { "process.env.NODE_ENV": '"production"' };
  const { outputFiles } = await build({
    entryPoints: ["test/taskpane/support/page.ts"],
    bundle: true,
    minify: true,
    write: false,
    jsx: "automatic",
    define,
  });
  return outputFiles[0].text;
}

/** The pane, 320 pixels wide, on the cell `selected` of a workbook that holds `cells`. */
export async function openPane(
  browser: Browser,
  script: string,
  cells = {},
  selected = "A1",
  deviceScaleFactor = 1,
): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 320, height: 700 }, deviceScaleFactor });
  await page.setContent(HTML);
  await page.addScriptTag({ content: script });
  await page.evaluate(
    `page.workbook.type(${JSON.stringify(cells)}).then((book) => book.select(${JSON.stringify(selected)}))`,
  );
  return page;
}
