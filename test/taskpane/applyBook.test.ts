import { CB } from "../../src/sheet";
import { applyAt, bondAt, book, pasted, planAt, SMALL_TABLE } from "./support/sheets";

const MEASURES = '"Measures",{"ID","Price"}';
const NOTICE = { "Notice days": "30" };
const prices = (workbook) => workbook.values("B9:B11").flat();
const withColumn = (days, more = {}) =>
  book({ G1: [["Notice days"], ...days.map((each) => [each])], A8: `=CB.BOOK(A1:G4,H1:I4,,,,,,${MEASURES})`, ...more });

/** The second bond, priced on its own. */
function beta(workbook, ...more) {
  const [header, , row] = workbook.values("A1:F4");
  return CB.PRICE(
    [header, row],
    workbook.values("H1:I3"),
    null,
    null,
    null,
    null,
    null,
    more.map((cell) => (Array.isArray(cell) ? cell : [[cell]])),
  );
}

describe.each([null, 0])("with blanks passed as %s", (blank) => {
  test("the bond's own cell is updated", async () => {
    const workbook = await withColumn([10, null, 20]);
    workbook.blank = blank;
    const [first, , third] = prices(workbook);
    expect((await applyAt(workbook, "B10", NOTICE)).steps).toEqual(["Set Notice days to 30 in G3."]);
    expect(prices(workbook)).toEqual([first, await beta(workbook, "Notice days", 30), third]);
  });

  test("without a column, bonds are added to one block by their IDs", async () => {
    const workbook = await book();
    workbook.blank = blank;
    const [before, [first, , third]] = [workbook.content(), prices(workbook)];
    const one = await applyAt(workbook, "B10", { ...NOTICE, "Make-whole cash": "2" });
    expect(prices(workbook)).toEqual([first, await beta(workbook, "Notice days", 30, "Make-whole cash", 2), third]);
    const two = await applyAt(workbook, "B11", { "Notice days": "60" });
    const three = await applyAt(workbook, "B10", { "Notice days": "" });
    expect(workbook.values("K2:L4")).toEqual([
      ["ID", "Notice days"],
      ["BETA", 0],
      ["GAMA", 60],
    ]);
    expect(workbook.cell("A8").formula).toBe(`=CB.BOOK(A1:F4,H1:I4,,,,,,$K$2:$L$4,$N$2:$O$3,${MEASURES})`);
    for (const { revert } of [three, two, one]) await revert();
    expect(workbook.content()).toEqual(before);
  });

  test("the market's value is switched off for one bond alone", async () => {
    const workbook = await withColumn([10, 15, 20], { H4: [["Notice days", 45]] });
    workbook.blank = blank;
    const [first, , third] = prices(workbook);
    await applyAt(workbook, "B10", { "Notice days": "" });
    expect(workbook.cell("I4").value).toBe(45);
    expect(prices(workbook)).toEqual([first, await beta(workbook), third]);
  });

  test("each bond gets, changes and loses a table of its own", async () => {
    const workbook = await book();
    workbook.blank = blank;
    await applyAt(workbook, "B9", pasted(SMALL_TABLE));
    const [first, plain, third] = prices(workbook);
    await applyAt(workbook, "B10", pasted(SMALL_TABLE));
    const { steps } = await applyAt(workbook, "B10", pasted("Date\t40\t300\n2031-03-15\t2\t1"));
    expect(steps[0]).toMatch(/^Replace/);
    const table = [
      ["Date", 40, 300],
      [47922, 2, 1],
    ];
    expect(prices(workbook)).toEqual([first, await beta(workbook, "Make-whole table", table), third]);
    await applyAt(workbook, "B10", { table: { kind: "none" } });
    expect((await bondAt(workbook, "B10")).settings["Make-whole table"]).toBeUndefined();
    expect(prices(workbook)).toEqual([first, expect.closeTo(plain, 3), third]);
  });
});

test("a value for every bond is overridden, not changed", async () => {
  const workbook = await book({ A8: `=CB.BOOK(A1:F4,H1:I4,,,,,,"Notice days",10,${MEASURES})` });
  await applyAt(workbook, "B10", NOTICE);
  expect(workbook.cell("A8").formula).toBe(`=CB.BOOK(A1:F4,H1:I4,,,,,,"Notice days",10,$K$2:$L$3,${MEASURES})`);
});

test("an ID that looks like a formula is written as text", async () => {
  const workbook = await book({ A3: "+BETA" });
  await applyAt(workbook, "B10", NOTICE);
  expect(workbook.cell("K3")).toEqual({ value: "+BETA", numberFormat: "General" });
});

test.each([
  ["two bonds share an ID", { A4: "BETA" }],
  ["there are no IDs", { A8: `=CB.BOOK(B1:F4,H1:I4,,,,,,${MEASURES})` }],
])("one bond cannot be set where %s", async (_, more) => {
  await expect(planAt(await book(more), "B10", NOTICE)).rejects.toThrow(/ID column/);
});
