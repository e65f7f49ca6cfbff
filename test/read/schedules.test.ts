import type { Cell } from "../../src/sheet/cells";
import { BOND, MARKET, more, read, refusal, transpose } from "./sheet";

const [A, B, C] = [47000, 47300, 47600];
const at = (serial: number) => ({ serial });
const labelled = (...rows: Cell[][]) => ({ bond: [...BOND, ...rows] });

describe("layouts", () => {
  const table = [
    ["Ex-date", "Amount"],
    [A, 0.5],
    [B, 0.6],
    [C, 0.7],
  ];
  const [header, ...rows] = table;
  const expected = read({ dividends: table });
  const layouts: Record<string, Cell[][]> = {
    "no header": rows,
    "a title and no header": [["Dividend"], ...rows],
    "titles and a footnote": [["Dividends"], ["As of", 46377], [], ...table, ["Source: IR, 2026-12-01, p. 4"]],
    "section headings": [header, ["FY2028"], rows[0], [], ["2029 forecasts"], header, rows[1], rows[2]],
    remarks: table.map((row, index) => [...row, ["Status", "declared", null, "our guess for 2030"][index]]),
    "remarks without a header": rows.map((row) => [...row, "estimate"]),
    "a margin": [[], ...table.map((row) => [null, ...row])],
    "columns that no price depends on": table.map((row, index) =>
      index ? [index, ...row, A + 9] : ["#", ...row, "Pay date"],
    ),
    "its name in the corner": [["Dividends", "Amount"], ...rows],
    "units and a total": [header, [null, "USD"], ...rows, ["Total", 1.8]],
    "other names": [["Ex-dividend date", "Dividend (USD per share)"], ...rows],
  };

  test("the plain table", () => {
    expect(expected.market.dividends).toEqual(rows.map(([serial, amount]) => ({ date: { serial }, amount })));
  });

  describe.each([0, null, ""])("with blanks as %j", (blank) => {
    test.each(Object.entries(layouts))("%s, down and across", (_, cells) => {
      const across = transpose([...cells, [], []]).map((row) => row.map((cell) => cell ?? blank));
      expect(read({ dividends: transpose(across) })).toEqual(expected);
      expect(read({ dividends: across })).toEqual(expected);
    });

    test("an empty table is none", () => {
      expect(
        read({
          calls: [[blank, blank]],
          puts: [
            ["Date", "Price"],
            [blank, blank],
          ],
          resets: [[blank]],
        }),
      ).toEqual(read());
    });
  });

  test.each([
    ["after its label", more("Dividends", table)],
    ["under its title", more([["Dividend schedule"], ...table])],
    ["across, under its title", more([["Dividends"], ...transpose(table)])],
    ["beside its label", more(table.map((row, index) => [index ? null : "Dividends", ...row]))],
    ["with its label in the corner", more([["Dividends", "Amount"], ...rows])],
    ["between other labels", more([["Rate", 0.04], ["Dividends"], ...table, ["Vol", 0.35]])],
  ])("in more, %s, it replaces the argument", (_, items) => {
    expect(read({ dividends: [[46500, 9]], more: items })).toEqual(expected);
  });

  test("inside a block", () => {
    expect(read({ bond: [...BOND, [], ["Dividends"], ...table] })).toEqual(expected);
    const beside = [["Dividends", null], ...table].map((row, index) => [
      ...(BOND[index] ?? [null, null]),
      null,
      ...row,
    ]);
    expect(read({ bond: beside })).toEqual(expected);
    expect(refusal({ bond: beside, dividends: table })).toContain("given again");
  });

  test.each([
    [[["Ex-date", "Amuont"], ...rows], "Did you mean Amount?"],
    [
      [
        ["Ex-date", "Amount", "Tax"],
        [A, 0.5, 0.3],
      ],
      '"Tax"',
    ],
    [[header, [A, 0.5, 0.02]], "without a name"],
    [[["Stichtag", "Prozent"], ...rows], "no known column"],
    [
      [
        ["Date", "Ex-date", "Amount"],
        [A, A, 1],
      ],
      "both head",
    ],
    [[rows[0], ...table], "before the header"],
    [[header, ["15 Marhc 2029"]], "not a date"],
    [[header, ["TBD", 0.5]], "not a date"],
    [[header, ["#REF!"]], "#REF!"],
    [[header, [null, 0.5]], "no Ex-date"],
    [[["Ex-date"], [A]], "no Amount or Percent"],
    [[header, [A, "2%"]], "Percent"],
    [
      [
        [...header, "Type"],
        [A, 0.02, "Proportional"],
      ],
      "Percent",
    ],
    [[[A], [0.5]], "Add a header"],
  ])("%j is refused", (dividends, words) => expect(refusal({ dividends })).toContain(words));

  test("more than 5,000 rows are refused", () => {
    const many = (count: number) => Array.from({ length: count }, (_, index) => [46400 + index, 0.01]);
    expect(read({ dividends: many(5000) }).market.dividends).toHaveLength(5000);
    for (const count of [5001, 20_000]) expect(refusal({ dividends: many(count) })).toContain("limit of 5,000");
  });

  test("whole columns are read", () => {
    const padding = new Array(1_000_000).fill([0, 0]);
    expect(read({ bond: BOND.concat(padding), dividends: table.concat(padding) })).toEqual(expected);
  });

  test("a book's table gives one bond its own rows", () => {
    const dividends = [["ID", ...header], ...rows.map((row) => ["a", ...row]), ["b", A, 9]];
    expect(read({ ...labelled(["ID", "A"]), dividends })).toEqual(expected);
    expect(refusal({ dividends })).toContain("2 bonds");
    expect(refusal({ ...labelled(["ID", "c"]), dividends })).toContain('no row for ID "c"');
  });
});

describe("coupons and dividends", () => {
  test("a coupon table replaces Coupon, and a blank rate is none", () => {
    const { bond } = read({
      coupons: [
        ["Date", "Coupon (%)"],
        [A, null],
        [B, 1.5],
      ],
    });
    expect(bond.coupon).toBeUndefined();
    expect(bond.coupons).toEqual([
      { date: at(A), rate: 0 },
      { date: at(B), rate: 0.015 },
    ]);
  });

  test("an amount needs Face, and must agree with a rate beside it", () => {
    expect(
      read({
        coupons: [
          ["Date", "Amount"],
          [A, 12.5],
        ],
      }).bond.coupons,
    ).toEqual([{ date: at(A), amount: 12.5 }]);
    expect(
      refusal({
        bond: BOND.slice(1),
        coupons: [
          ["Date", "Amount"],
          [A, 12.5],
        ],
      }),
    ).toContain("Add Face");
    const both = (amount: number) => ({
      coupons: [
        ["Date", "Rate", "Amount"],
        [A, 0.025, amount],
      ],
    });
    expect(read(both(12.5)).bond.coupons).toEqual([{ date: at(A), rate: 0.025 }]);
    expect(refusal(both(20))).toContain("not both");
  });

  test.each([
    ["Percent", 0.02],
    ["Percent (%)", 2],
    ["%", 2],
    ["Dividend (%)", 2],
    ["Percent", "2%"],
  ])("%s of %s is two percent", (name, value) => {
    expect(
      read({
        dividends: [
          ["Date", name],
          [A, value],
        ],
      }).market.dividends,
    ).toEqual([{ date: at(A), percent: 0.02 }]);
  });
});

describe("resets", () => {
  const reset = (cells: Record<string, Cell>) => ({ resets: transpose(Object.entries({ Date: A, ...cells })) });

  test.each([
    [
      { Floor: 80, Cap: "None", Basis: "previous" },
      { floor: 0.8, cap: "None", floorBasis: "Previous" },
    ],
    [
      { Floor: 0, Cap: 0, Multiplier: 105, "Average days": 30 },
      { multiplier: 1.05, averageDays: 30 },
    ],
    [
      { α: 0.8, β: 2 },
      { cap: 1.25, floor: 0.5 },
    ],
    [{ Floor: 0.8, Beta: 1.25 }, { floor: 0.8 }],
    [{ "Floor price": 50 }, { floor: 0.8 }],
    [{ "Conversion price": 55, Floor: null }, { conversionPrice: 55 }],
  ])("%j", (cells, terms) => expect(read(reset(cells)).bond.resets).toEqual([{ date: at(A), ...terms }]));

  test.each([
    [{ Floor: 0.8, Beta: 1.5 }, "66.667%"],
    [{ Floor: 0.8, "Conversion price": 55 }, "outright"],
    [{ Floor: 2000 }, "Floor price"],
    [{ "Floor price": 50, "Floor basis": "Previous" }, "Previous"],
    [{ "Flor basis": "Previous" }, "Did you mean Floor basis?"],
    [{ Date: null, Floor: 0.8 }, "no Date"],
  ])("%j is refused", (cells, words) => expect(refusal(reset(cells))).toContain(words));

  test("without a header, and as labels", () => {
    const expected = [{ date: at(A), floor: 0.8, cap: "None", floorBasis: "Previous" }];
    expect(read({ resets: [[A, 0.8, "None", "Previous"]] }).bond.resets).toEqual(expected);
    const labels = labelled(["Reset date", A], ["Reset floor", 80], ["Reset cap", "none"], ["Reset basis", "Previous"]);
    expect(read(labels).bond.resets).toEqual(expected);
    expect(refusal(labelled(["Reset floor", 80]))).toContain("no Reset date");
  });
});

describe("curves", () => {
  const curve = [
    ["Tenor", "Rate (%)"],
    ["6M", 0],
    ["2Y", 3.5],
  ];
  const points = [
    { date: { years: 0.5 }, value: 0 },
    { date: { years: 2 }, value: 0.035 },
  ];

  test("a rate of 0 is zero, and a blank is refused", () => {
    expect(read({ more: more("Rate curve", curve) }).market.rate).toEqual(points);
    expect(refusal({ more: more("Rate curve", [...curve, ["5Y", null]]) })).toContain("row 4 is blank");
  });

  test("under its title, laid across in words that are labels too", () => {
    const cells = [["Rate curve"], ["Maturity", "6M", "2Y"], ["Rate (%)", 0, 3.5]];
    expect(read({ more: [cells] })).toEqual(read({ more: more("Rate curve", curve) }));
  });

  test("in market, beside a blank Rate but not a filled one", () => {
    const market = (rate: Cell) => [...MARKET.slice(0, 3), ["Rate curve"], ...curve, [], ["Rate", rate]];
    expect(read({ market: market(0) }).market.rate).toEqual(points);
    expect(refusal({ market: market(0.04) })).toContain("Keep one");
  });
});

test("a table's name over labels is only a heading", () => {
  const rows = [
    ["Coupon", 0.025],
    ["Call from", A],
    ["Call trigger", 130],
    ["Dividend yield", 0.01],
  ];
  const headed = [["Coupons"], rows[0], ["Calls"], rows[1], rows[2], ["Dividends"], rows[3], ["Puts"]];
  expect(read({ bond: [...BOND.slice(0, 3), ...headed] })).toEqual(read(labelled(...rows)));
  expect(
    read({
      bond: [...BOND.slice(0, 3), ...headed.map((row, index) => [row[0], row[1], ...(MARKET[index] ?? [])])],
      market: null,
    }),
  ).toEqual(read(labelled(...rows)));
});

test("a row of units under the header is obeyed", () => {
  const coupons = [
    ["Date", "Rate"],
    [null, "%"],
    [A, 0.125],
  ];
  expect(read({ coupons }).bond.coupons).toEqual([{ date: at(A), rate: 0.00125 }]);
});
