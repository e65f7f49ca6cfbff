import { EXAMPLES } from "../../src/taskpane/examples";
import { OfficeWorkbook } from "../../src/taskpane/office/officeWorkbook";
import { isDarkTheme } from "../../src/taskpane/office/theme";
import { ExcelMock } from "./support/excelMock";
import { at } from "./support/memoryWorkbook";
import { applyAt, BOND, bondAt, CALLS, MARKET, TERMS } from "./support/sheets";

let excel: ExcelMock;
const workbook = new OfficeWorkbook();
const valuesOf = async (range) => (await workbook.read([at(range)]))[0].flat().map(({ value }) => value);
const settled = () => new Promise((resolve) => setTimeout(resolve, 20));
beforeEach(() => void (excel = new ExcelMock()));

test("the outline has sheets, names of both scopes, tables and the date system", async () => {
  excel.names = [{ name: "Market", formula: "=Sheet1!$D$1:$E$5" }];
  excel.sheets.push({
    name: "Terms",
    protected: true,
    used: at("Terms!B2:C9"),
    names: [{ name: "Bond", formula: "=Terms!$B$2:$C$9" }],
  });
  excel.tables = [
    { name: "Calls", area: at("Terms!E1:F3"), columns: ["From", "Price"], showHeaders: true, showTotals: false },
  ];
  expect(await workbook.outline()).toEqual({
    sheets: [
      { name: "Sheet1", used: undefined, isProtected: false },
      { name: "Terms", used: at("Terms!B2:C9"), isProtected: true },
    ],
    names: [excel.names[0], { name: "Bond", sheet: "Terms", formula: "=Terms!$B$2:$C$9" }],
    tables: [{ name: "Calls", area: at("Terms!E1:F3"), columns: ["From", "Price"], hasHeader: true, hasTotals: false }],
    uses1904Dates: false,
  });
  excel.serialOf2000 = 35064;
  expect((await workbook.outline()).uses1904Dates).toBe(true);
});

test("a selection of several blocks has one active cell", async () => {
  excel.selected = [at("A1:B3"), at("D7:D9")];
  expect(await workbook.selection()).toEqual({ active: { sheet: "Sheet1", row: 6, column: 3 }, area: at("A1:B3") });
});

test("reading tells blanks, errors, formulas and text apart", async () => {
  excel.enter("B1", "=1/0", "#DIV/0!" as never);
  excel.enter("C1", "'=CB.PRICE(A1)");
  excel.enter("D1", "=cb.price(A1)", 101.5);
  excel.enter("E1", false);
  const [[cells]] = await workbook.read([at("A1:E1")]);
  expect(cells.map(({ value, formula }) => [value, formula])).toEqual([
    [null, undefined],
    [{ error: "#DIV/0!" }, "=1/0"],
    ["=CB.PRICE(A1)", undefined],
    [101.5, "=cb.price(A1)"],
    [false, undefined],
  ]);
  excel.sheets.push({ name: "Empty", protected: false, used: undefined, names: [] });
  expect(await workbook.pricingFormulas()).toEqual([
    { address: { sheet: "Sheet1", row: 0, column: 3 }, formula: "=cb.price(A1)" },
  ]);
});

test("formulas are found on a protected sheet too", async () => {
  Object.assign(excel.sheets[0], { protected: true, used: at("B2:C3") });
  excel.enter("C3", "=CB.DELTA(B2)");
  expect((await workbook.pricingFormulas()).map(({ address }) => address)).toEqual([
    { sheet: "Sheet1", row: 2, column: 2 },
  ]);
});

test("a spill is found from its first cell and from any other", async () => {
  excel.spills = [at("B2:D5")];
  const found = await Promise.all(["B2", "C4", "A1"].map((cell) => workbook.spillAround(at(cell))));
  expect(found).toEqual([at("B2:D5"), at("B2:D5"), undefined]);
});

test("text is written as text, and null empties a cell", async () => {
  const values = ["=1+1", "+1", "-1", "@A1", "007", "'quoted", 30, true, null];
  excel.enter("A9", 5);
  await workbook.write(values.map((value, row) => ({ address: { sheet: "Sheet1", row, column: 0 }, value })));
  expect(await valuesOf("A1:A9")).toEqual(values);
});

test("columns are measured in pixels, not Excel's points", async () => {
  expect(await workbook.resizeColumn(at("A1"), 120)).toBe(64);
  expect(excel.columnWidth).toBe(90);
});

test("Apply and Revert work through Office.js", async () => {
  for (const [left, block] of [
    [0, BOND],
    [3, MARKET],
    [6, CALLS],
  ]) {
    block.forEach((line, row) =>
      line.forEach((entry, across) => excel.enter({ sheet: "Sheet1", row, column: left + across }, entry)),
    );
  }
  excel.enter("A12", `=CB.PRICE(${TERMS})`);
  excel.sheets[0].used = at("A1:J12");
  const before = await workbook.read([at("A1:M12")]);
  const { revert } = await applyAt(workbook, "A12", { "Notice days": "30", "Make-whole shares": "5%" });
  excel.sheets[0].used = at("A1:M12");
  expect(await valuesOf("L2:M3")).toEqual(["Notice days", 30, "Make-whole shares", 0.05]);
  expect((await bondAt(workbook, "A12")).settings).toMatchObject({ "Notice days": 30, "Make-whole shares": 0.05 });
  await revert();
  expect(await workbook.read([at("A1:M12")])).toEqual(before);
});

test("Excel's refusals come with what to do", async () => {
  await expect(workbook.removeSheet("Gone")).rejects.toThrow(/renamed or deleted/);
  excel.failingSync = 1;
  await expect(workbook.outline()).rejects.toThrow("Excel reported: A GeneralException happened.");
  excel.isEditing = true;
  await expect(workbook.write([{ address: at("A1"), value: 1 }])).rejects.toThrow(/being edited. Press Enter or Esc/);
});

test("events are followed while the pane shows, even if it opened during a cell edit", async () => {
  const listener = jest.fn();
  excel.isEditing = true;
  const unsubscribe = workbook.subscribe(listener);
  await settled();
  listener.mockClear();
  for (const name of ["onSelectionChanged", "onActivated", "onChanged", "onCalculated"]) excel.handlers.get(name)();
  expect(listener).toHaveBeenCalledTimes(4);
  excel.handlers.get("onVisibilityModeChanged")({ visibilityMode: "Hidden" });
  excel.handlers.get("onSelectionChanged")();
  expect(listener).toHaveBeenCalledTimes(4);
  excel.handlers.get("onVisibilityModeChanged")({ visibilityMode: "Taskpane" });
  expect(listener).toHaveBeenCalledTimes(5);
  unsubscribe();
  await settled();
  expect(excel.handlers.size).toBe(0);
});

describe("adding a sheet", () => {
  const [{ sheet }] = EXAMPLES;

  test("sends its cells, formats, widths and charts", async () => {
    await workbook.addSheet(sheet);
    expect(excel.log).toEqual(
      expect.arrayContaining([
        `Resettable.getCell(4, 1).values = [["'Kasumi Optics"]]`,
        expect.stringMatching(/^Resettable.getCell\(4, 4\).formulas = \[\["=CB.PRICE\(/),
        'Resettable.getRangeByIndexes(7, 1, 1, 1).numberFormat = [["yyyy-mm-dd"]]',
        `Resettable.getCell(0, 0).format.columnWidth = ${0.75 * sheet.columnWidths[0]}`,
        expect.stringMatching(/XYScatterLinesNoMarkers.*series.add\("Parity"\).setValues\(.*\(28, 10, 21, 1\)\)$/),
        "Resettable.getCell(4, 4).select()",
      ]),
    );
  });

  test("leaves no half-built sheet behind", async () => {
    excel.failingSync = 3;
    await expect(workbook.addSheet(sheet)).rejects.toThrow(/GeneralException/);
    expect(excel.log.at(-1)).toBe("Resettable.delete()");
  });
});

test.each([
  [{ isDarkTheme: true, bodyBackgroundColor: "#FFFFFF" }, true],
  [{ bodyBackgroundColor: "#262626" }, true],
  [{ bodyBackgroundColor: "#E6E6E6" }, false],
  [undefined, false],
])("the Office theme %j is dark: %s", (theme, isDark) => {
  expect(isDarkTheme(theme)).toBe(isDark);
});
