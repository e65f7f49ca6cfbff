import type { Cell } from "../../src/sheet/cells";
import { readMakeWholeTable } from "../../src/sheet/read";
import { BOND, day, messageOf, more, read, refusal, transpose } from "./sheet";

const DATES = ["2027-03-15", "2028-03-15", "2029-03-15"];
const PRICES = [23, 31.62, 350];
const SHARES = [
  [11.8576, 7.6522, 0],
  [11.8576, 4.4459, 0],
  [11.8576, 0, 0],
];
const TABLE = { dates: DATES.map(day), stockPrices: PRICES, shares: SHARES };
const BODY: Cell[][] = DATES.map((date, row) => [day(date).serial, ...SHARES[row]]);
const PRINTED = [["Date", ...PRICES], ...BODY];
const LONG = DATES.flatMap((date, row) => PRICES.map((price, column) => [date, price, SHARES[row][column]]));

const tableOf = (...items: (Cell | Cell[][])[]) => read({ more: more(...items) }).bond.makeWhole?.table;

test.each<[string, Cell[][]]>([
  ["as printed", PRINTED],
  ["with a blank corner", [[0, ...PRICES], ...BODY]],
  ["with Stock price in the corner", [["Stock price", ...PRICES], ...BODY]],
  ["under titles", [["Additional shares per $1,000"], ["Effective date", "Stock price"], [null, ...PRICES], ...BODY]],
  ["in a margin", [[], ...PRINTED.map((row) => [0, ...row, 0]), [0, 0, 0, 0, 0, 0]]],
  ["in any order", [PRINTED[0], ...[...BODY].reverse()].map(([first, ...rest]) => [first, ...rest.reverse()])],
  [
    "in text",
    [
      ["", "$23.00", "$31.62", "$350.00"],
      ...DATES.map((date, row) => [date, ...SHARES[row].map((count) => (count ? `${count}` : "—"))]),
    ],
  ],
  ["long", [["effective_date", "stock_price", "extra_shares_per_1000"], ...LONG]],
  ["long, in other columns", [["Shares", "Stock price", "Date"], ...LONG.map((row) => [...row].reverse())]],
])("%s, and transposed", (_, cells) => {
  expect(tableOf("Make-whole table", cells)).toEqual(TABLE);
  expect(tableOf("Make-whole table", transpose(cells))).toEqual(TABLE);
  expect(tableOf([["Make-whole table"], ...cells])).toEqual(TABLE);
});

test("long without a header", () => expect(tableOf("Make-whole table", LONG)).toEqual(TABLE));

test("with its label in the corner, in more or in a block", () => {
  const cells = [["Make-whole table", ...PRICES], ...BODY];
  expect(tableOf(cells)).toEqual(TABLE);
  expect(tableOf(transpose(cells))).toEqual(TABLE);
  expect(read({ bond: [...cells, ...BOND] }).bond.makeWhole?.table).toEqual(TABLE);
});

test("stock prices in won are not taken for dates", () => {
  const stockPrices = [45000, 50000, 60000];
  const cells = [[null, ...stockPrices], ...BODY];
  expect(tableOf("Make-whole table", cells)).toEqual({ ...TABLE, stockPrices });
  expect(tableOf("Make-whole table", transpose(cells))).toEqual({ ...TABLE, stockPrices });
});

test("dates may be terms", () => {
  const cells = [["Years", ...PRICES], ...SHARES.map((row, years) => [years || "0D", ...row])];
  expect(tableOf("Make-whole table", cells)?.dates).toEqual([{ years: 0 }, { years: 1 }, { years: 2 }]);
});

test("None or a blank range removes it", () => {
  expect(tableOf("Make-whole table", PRINTED, "Make-whole table", "None")).toBeUndefined();
  expect(
    tableOf("Make-whole table", PRINTED, "Make-whole table", [
      [0, 0],
      [0, 0],
    ]),
  ).toBeUndefined();
});

test("it needs Face, and the Face that its header names", () => {
  expect(refusal({ bond: BOND.slice(1), more: more("Make-whole table", PRINTED) })).toContain("Add Face");
  const long = [["Date", "Stock price", "Shares per 100"], ...LONG];
  expect(refusal({ more: more("Make-whole table", long) })).toContain("Face is 1000");
});

test.each<[Cell[][], string]>([
  [BODY, "no row of stock prices"],
  [[["Date", 23, 23, 350], ...BODY], "stock price 23 twice"],
  [[...PRINTED, BODY[0]], "2027-03-15 twice"],
  [[["Date", 23, 31.62], ...BODY.map((row) => [...row.slice(0, 3), 1])], "no stock price"],
  [[...PRINTED, [null, 1, 1, 1]], "blank"],
  [[...PRINTED, [47557, 1, "#REF!", 0]], "#REF!"],
  [[...PRINTED, [47557, 1, -1, 0]], "0 or more"],
  [[["Date", "Stock price", "Shares"], ...LONG.slice(1)], "no row for 2027-03-15 at stock price 23"],
  [[["Date", "Stock price", "Shares"], ...LONG, LONG[0]], "again"],
  [[["no numbers"]], "no numbers"],
  [[PRINTED[0], ["At issue", 12, 8, 1], ...BODY], "At issue"],
])("%j is refused", (cells, words) => expect(messageOf(() => readMakeWholeTable(cells))).toContain(words));

describe("pasted text", () => {
  const lines = (separator: string, dates: string[]) =>
    dates.map((date, row) => [date, ...SHARES[row]].join(separator));
  const inWords = ["March 15, 2027", "March 15, 2028", "March 15, 2029"];

  test.each([
    [
      "from a PDF",
      [
        "Stock Price",
        "Effective Date $23.00 $ 31.62 $350.00",
        ...lines(
          " ",
          inWords.map((date) => `${date} . . . . .`),
        ),
      ],
    ],
    [
      "without a corner",
      ["Additional shares per $1,000 principal amount", "$23.00 $31.62 $350.00", ...lines("  ", DATES)],
    ],
    ["from a spreadsheet", ["\t23\t31.62\t350", ...lines("\t", inWords)]],
    [
      "from a filing",
      ["\tStock Price", "Effective Date\t\t$\t23.00\t\t$\t31.62\t\t$\t350.00", ...lines("\t\t\t", inWords)],
    ],
    [
      "with commas",
      [
        "Date,23,31.62,350",
        ...lines(
          ",",
          inWords.map((date) => `"${date}"`),
        ),
      ],
    ],
    ["with semicolons", ["Date;23;31,62;350", ...lines(";", DATES).map((line) => line.replaceAll(".", ","))]],
    ["long", ["effective_date,stock_price,extra_shares_per_1000", ...LONG.map((row) => row.join())]],
  ])("%s", (_, text) => expect(readMakeWholeTable(text.join("\r\n"))).toEqual(TABLE));

  test("a row that is short of a figure is refused", () => {
    const text = ["Date 23 31.62 350", "2027-03-15 11.8576 7.6522 0", "2028-03-15 4.4459 0"].join("\n");
    expect(messageOf(() => readMakeWholeTable(text))).toContain('"2028-03-15" has 2 of its 3');
  });
});
