import { EXAMPLES } from "../../src/taskpane/examples";
import { openAddin } from "../addin/host";
import { launchBrowser, serveFolder } from "../support/browser";

/** Runs in the page. It answers office.js as an empty workbook in a dark Excel would, and keeps the requests. */
function answerAsEmptyWorkbook() {
  const external = window.external as unknown as { GetContext; Execute };
  const sets = { excelapi: 1.12, customfunctions: 1.6, customfunctionsruntime: 1.3, sharedruntime: 1.1 };
  Object.assign(external.GetContext(), {
    GetSupportedMatrix: () => JSON.stringify(sets),
    GetOfficeThemeInfo: () => JSON.stringify({ bodyBackgroundColor: 0x262626, bodyForegroundColor: 0xffffff }),
  });
  const bounds = { RowIndex: 0, ColumnIndex: 0, RowCount: 1, ColumnCount: 1 };
  const cell = { Values: [[""]], ValueTypes: [["Empty"]], Formulas: [[""]], NumberFormat: [["General"]] };
  const anything = { Id: "1", _ReferenceId: "1", Name: "Sheet1", Protected: false, Value: 36526, ...bounds, ...cell };
  const [INSTANTIATE, QUERY, EXECUTE_REQUEST] = [1, 2, 93];
  const safeArray = (items) => ({ toArray: () => items, dimensions: () => 1 });
  const { Execute } = external;
  const sent = (window["sent"] = []);
  external.Execute = (method, parameters, done) => {
    if (method !== EXECUTE_REQUEST) return Execute(method, parameters, done);
    const { Actions, ObjectPaths } = JSON.parse(parameters[0][4]);
    sent.push(...Actions.map(({ Name }) => Name));
    const Results = Actions.filter(({ ActionType }) => [INSTANTIATE, QUERY].includes(ActionType)).map(
      ({ Id, ObjectPathId }) => {
        const { Name } = ObjectPaths[ObjectPathId];
        const _Items = /^(Worksheets|Areas|Series)$/.test(Name) ? [anything] : [];
        return { ActionId: Id, Value: /OrNullObject/.test(Name) ? null : { ...anything, _Items } };
      },
    );
    Execute(method, parameters, () =>
      done(safeArray([0, safeArray([200, safeArray([]), JSON.stringify({ Results })])])),
    );
  };
}

test("with Microsoft's own office.js, the built pane reads the selection, takes the theme and adds every example", async () => {
  const [browser, site] = await Promise.all([launchBrowser(), serveFolder("dist/addin")]);
  try {
    const { page } = await openAddin(browser, site.url, (opened) => opened.addInitScript(answerAsEmptyWorkbook));
    expect(await page.locator("main:has(h2)").textContent()).toMatch(/^Select a bond to begin/);
    expect(await page.evaluate("getComputedStyle(document.querySelector('#pane > div')).backgroundColor")).toBe(
      "rgb(41, 41, 41)",
    );
    for (const { sheet } of EXAMPLES) {
      await page.getByRole("button", { name: "Insert example" }).click();
      await page.getByRole("menuitem", { name: sheet.name }).click();
      const notice = page.locator("footer", { hasText: new RegExp(`"${sheet.name}"|Excel`) });
      expect(await notice.textContent()).toBe(`Added the sheet "${sheet.name}".`);
    }
    const charts = EXAMPLES.flatMap(({ sheet }) => sheet.charts);
    expect((await page.evaluate<string[]>("sent")).filter((name) => name === "SetPosition")).toHaveLength(
      charts.length,
    );
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
});
