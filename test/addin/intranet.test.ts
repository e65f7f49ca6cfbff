import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import cases from "../fixtures/cases.json";
import { launchBrowser, serveFolder } from "../support/browser";
import { openAddin } from "./host";

const ADDRESS = "https://addins.example.com/refix/";
const folder = mkdtempSync(path.join(tmpdir(), "refix-intranet-"));
const read = (file: string) => readFileSync(path.join(folder, file), "utf8");

beforeAll(() => {
  const settings = ["--env", "part=addin", `url=${ADDRESS}`, "intranet", "--output-path", folder];
  return promisify(execFile)(process.execPath, ["node_modules/webpack/bin/webpack.js", ...settings]);
}, 600_000);
afterAll(() => rmSync(folder, { recursive: true }));

test("a build for an address names no other", () => {
  expect(read("manifest.xml")).toContain(`"${ADDRESS}taskpane.html"`);
  expect(read("functions.json")).toContain(`"${ADDRESS}help.html#PRICE"`);
  for (const file of ["manifest.xml", "functions.json", "taskpane.html", "help.html", "functions.js"]) {
    expect(read(file)).not.toMatch(/localhost|appsforoffice/);
  }
});

test("an intranet build carries office.js unchanged, and prices from its own files alone", async () => {
  expect(read("office-js/office.js")).toBe(readFileSync("node_modules/@microsoft/office-js/dist/office.js", "utf8"));
  expect(read("office-js/LICENSE.md")).toContain("MICROSOFT SOFTWARE LICENSE TERMS");

  const [browser, site] = await Promise.all([launchBrowser(), serveFolder(folder)]);
  try {
    const { call, requests } = await openAddin(browser, site.url);
    const { value } = await call("PRICE", Object.values(cases[0].args));
    expect(Math.abs(value - cases[0].expected.price)).toBeLessThan(0.005 + cases[0].uncertainty);
    expect(requests.filter((url) => !url.startsWith(site.url))).toEqual([]);
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
});
