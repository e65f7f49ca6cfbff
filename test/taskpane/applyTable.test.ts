import { checkDraft } from "../../src/taskpane/bond/draft";
import { at, MemoryWorkbook } from "./support/memoryWorkbook";
import {
  applyAt,
  BOND,
  bondAt,
  expectReferencePrice,
  hardCall,
  pasted,
  referenceCase,
  SMALL_TABLE,
  TERMS,
} from "./support/sheets";

const CELLS = [
  ["Date", 50, 80, 200],
  [46096, 4, 1.5, 0],
  [47922, 3, 0.5, 0],
];
const TABLE = {
  dates: [{ serial: 46096 }, { serial: 47922 }],
  stockPrices: [50, 80, 200],
  shares: [
    [4, 1.5, 0],
    [3, 0.5, 0],
  ],
};
const LARGER = "Date\t50\t80\t120\t200\n2026-03-15\t5\t2\t1\t0\n2029-03-15\t4\t1\t1\t0\n2031-03-15\t3\t0\t0\t0";
const SMALLER = "Date\t50\t200\n2031-03-15\t2\t0";
const withTable = (more = {}) =>
  hardCall({ A20: CELLS, A12: `=CB.PRICE(${TERMS},,"Make-whole table",A20:D22)`, ...more });
const tableAt = async (workbook, cell = "A12") => (await bondAt(workbook, cell)).settings["Make-whole table"];

test.each([
  ["a sheet", SMALL_TABLE],
  [
    "a PDF",
    "Stock Price\nEffective Date $50.00 $80.00 $200.00\nMarch 15, 2026 ....... 4.0000 1.5000 0.0000\nMarch 15, 2031 . . . . . 3.0000 0.5000 —",
  ],
  [
    "a web page",
    "\t\tStock Price\r\nEffective Date\t\t$\t50.00\t\t$\t80.00\t\t$\t200.00\r\nMarch\u00a015, 2026\t\t\t4.0000\t\t\t1.5000\t\t\t0.0000\r\nMarch\u00a015, 2031\t\t\t3.0000\t\t\t0.5000\t\t\t0.0000\r\n",
  ],
  ["a PDF, without a corner", "$ 50.00 $ 80.00 $ 200.00\n15 March 2026 4 1.5 0\n15 March 2031 3 0.5 0"],
  ["a PDF, transposed", "Stock Price March 15, 2026 March 15, 2031\n$50.00 4 3\n$80.00 1.5 0.5\n$200.00 0 0"],
  ["a CSV file", "Date,50,80,200\n2026-03-15,4,1.5,0\n2031-03-15,3,0.5,0"],
])("a table pasted from %s is read", async (_, text) => {
  const { settings, errors } = checkDraft(pasted(text), await bondAt(await hardCall(), "A12"));
  expect(errors).toEqual({});
  expect(settings["Make-whole table"]).toEqual(TABLE);
});

test.each([
  ["words", "see page 12"],
  ["a figure short", "Date $50 $80 $200\nMarch 15, 2026 4 0.1\nMarch 15, 2031 3 0.5 0"],
  ["a negative figure", SMALL_TABLE.replace("1.5", "-1.5")],
  ["a formula", SMALL_TABLE.replace("1.5", "=1+1")],
])("a pasted table of %s is flagged", async (_, text) => {
  const { errors } = checkDraft(pasted(text), await bondAt(await hardCall(), "A12"));
  expect(Object.keys(errors)).toEqual(["Make-whole table"]);
});

test("a picked range is referred to, and gives the reference price", async () => {
  const { bond, market, calls, more } = referenceCase("make-whole-table").args;
  const workbook = await new MemoryWorkbook().type({
    A1: bond,
    D1: market,
    G1: calls,
    "'Page 12'!B2": more[1],
    A12: `=CB.PRICE(${TERMS})`,
  });
  const area = at("'Page 12'!B2:K6");
  await applyAt(workbook, "A12", { table: { kind: "picked", area, cells: (await workbook.read([area]))[0] } });
  expect(workbook.cell("A12").formula).toBe(`=CB.PRICE(${TERMS},,"Make-whole table",'Page 12'!$B$2:$K$6)`);
  expectReferencePrice(workbook.cell("A12").value, "make-whole-table");
});

test("a table needs Face, which is written with it", async () => {
  const workbook = await hardCall({ A1: BOND.filter(([label]) => label !== "Face") });
  expect(checkDraft(pasted(SMALL_TABLE), await bondAt(workbook, "A12")).errors).toEqual({
    Face: expect.stringMatching(/per Face/),
  });
  await applyAt(workbook, "A12", { ...pasted(SMALL_TABLE), Face: "1000" });
  expect(workbook.values("O2:R4")).toEqual(CELLS);
  expect(workbook.cell("A12").value).toBe((await withTable()).cell("A12").value);
});

test("a table grows where it is, and shrinks leaving nothing behind", async () => {
  const workbook = await withTable();
  const before = workbook.content();
  const grown = await applyAt(workbook, "A12", pasted(LARGER));
  expect(grown.steps[0]).toBe("Replace the make-whole table in A20:D22, which becomes A20:E23.");
  const shrunk = await applyAt(workbook, "A12", pasted(SMALLER));
  expect(
    workbook
      .values("A20:E23")
      .flat()
      .filter((value) => value !== null),
  ).toEqual(["Date", 50, 200, 47922, 2, 0]);
  expect(workbook.cell("A12").formula).toContain("$A$20:$C$21");
  await shrunk.revert();
  await grown.revert();
  expect(workbook.content()).toEqual(before);
});

test.each([
  ["there is no room", { E22: "mine" }],
  ["it holds a formula", { B21: "=2*2" }],
  ["its range holds a title", { A19: "From page 12", A12: `=CB.PRICE(${TERMS},,"Make-whole table",A19:D22)` }],
  ["another bond reads it", { A30: BOND, A40: '=CB.PRICE(A30:B36,D1:E6,,,,G1:J3,,"Make-whole table",A20:D22)' }],
])("a table is left alone, and a new one written, if %s", async (_, more) => {
  const workbook = await withTable(more);
  const before = await workbook.read([at("A19:E40")]);
  await applyAt(workbook, "A12", pasted(LARGER));
  expect(await workbook.read([at("A19:E40")])).toEqual(before);
  expect(workbook.cell("A12").formula).toBe(`=CB.PRICE(${TERMS},,"Make-whole table",$L$2:$P$5)`);
});

test("a table is cleared without losing its cells, and can be set again", async () => {
  const workbook = await withTable();
  await applyAt(workbook, "A12", { table: { kind: "none" } });
  expect(workbook.values("A20:D22")).toEqual(CELLS);
  expectReferencePrice(workbook.cell("A12").value, "hard-call");
  await applyAt(workbook, "A12", pasted(SMALL_TABLE));
  expect(await tableAt(workbook)).toEqual(TABLE);
  expect(workbook.cell("A12").formula).toBe(`=CB.PRICE(${TERMS},,"Make-whole table",$L$2:$O$4)`);
});

test("a table inside a block is overridden", async () => {
  const workbook = await withTable({ A19: "Make-whole table", A12: `=CB.PRICE(${TERMS},,A19:D22)` });
  expect(await tableAt(workbook)).toEqual(TABLE);
  await applyAt(workbook, "A12", pasted(SMALLER));
  expect((await tableAt(workbook)).shares).toEqual([[2, 0]]);
  expect(workbook.values("A20:D22")).toEqual(CELLS);
});
