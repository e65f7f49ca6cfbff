import { readValue } from "../../src/sheet/read";
import { BOND, day, MARKET, messageOf, more, read, refusal, transpose, withRow } from "./sheet";

const date = (cell: unknown) => readValue("Issue date", cell as string);

test.each([
  47922,
  47922.99,
  20310315,
  "47922",
  "20310315",
  "2031-03-15",
  "2031/3/15",
  "2031. 3. 15.",
  "2031-03-15T16:30:00Z",
  "2031-03-15T00:00:00.000+09:00",
  "2031-03-15 00:00:00",
  "3/15/2031 12:00:00 AM",
  "15.03.2031",
  "15/3/2031",
  "03-15-2031",
  "3/15/31",
  "15-Mar-2031",
  "15-Mar-31",
  "15MAR2031",
  "March 15, 2031",
  "Mar. 15th, '31",
  "Saturday, the 15th of March 2031",
  "2031-Mar-15",
  "15\u00a0mars\u00a02031",
  "15. März 2031",
  "15. Mrz 2031",
  "15 de marzo de 2031",
  "15 março 2031",
  "15 maart 2031",
  "15 марта 2031 г.",
  "2031年3月15日",
  "２０３１年０３月１５日（土）",
  "２０３１／３／１５",
  "2031년 3월 15일",
  "令和13年3月15日",
  "R13.3.15",
  "民國120年3月15日",
  new Date("2031-03-15"),
  { type: "FormattedNumber", basicValue: 47922, numberFormat: "d-mmm-yy" },
])("%j is 15 March 2031", (cell) => expect(date(cell)).toEqual(day("2031-03-15")));

test("an era's first year, and a day that is its own month", () => {
  expect(date("令和元年5月1日")).toEqual(day("2019-05-01"));
  expect(date("H31/4/30")).toEqual(day("2019-04-30"));
  expect(date("04/04/2031")).toEqual(day("2031-04-04"));
});

test.each(["en-GB", "en-US", "fr", "de", "es", "it", "pt", "nl", "sv", "da", "nb", "pl", "ru", "ja", "ko", "zh"])(
  "every month as %s writes it",
  (locale) => {
    for (const month of ["long", "short"] as const) {
      const format = new Intl.DateTimeFormat(locale, { year: "numeric", month, day: "numeric", timeZone: "UTC" });
      for (let index = 1; index <= 12; index++) {
        const iso = `2031-${String(index).padStart(2, "0")}-07`;
        const text = format.format(new Date(iso));
        expect([text, date(text)]).toEqual([text, day(iso)]);
      }
    }
  },
);

test.each([
  [4.5, 4.5],
  [-0.25, -0.25],
  ["4,5", 4.5],
  ["18M", 1.5],
  ["0D", 0],
  ["73d", 0.2],
  ["2W", 14 / 365],
  ["5 years", 5],
  ["1Y6M", 1.5],
])("%s is a term", (cell, years) => expect(date(cell)).toEqual({ years: expect.closeTo(years, 14) }));

test.each([
  200,
  2029,
  20000,
  310315,
  20310231,
  1e9,
  "2031",
  "Mar 2031",
  "2031-02-30",
  "13/13/2031",
  "15 jui 2031",
  "soon",
])("%s is refused", (cell) => expect(messageOf(() => date(cell))).toContain(String(cell)));

test("0 is a blank, never today", () => {
  expect(date(0)).toBeUndefined();
  expect(refusal(withRow(["Maturity", 0]))).toMatch(/Maturity in bond row 4 is blank, but it is required/);
  expect(refusal(withRow(["Valuation date", 1]))).toContain("a term");
});

describe("the order of day and month", () => {
  const dates = (...cells: string[]) => ({ puts: [["Date"], ...cells.map((cell) => [cell])] });
  const starts = (sheet: object) => read(sheet).bond.puts?.map(({ from }) => from);

  test("is settled by the rest of the column", () => {
    expect(starts(dates("06/05/2028", "20/05/2027"))).toEqual([day("2028-05-06"), day("2027-05-20")]);
    expect(starts(dates("06/05/2028", "5/20/2027"))).toEqual([day("2028-06-05"), day("2027-05-20")]);
  });

  test("in a block too, down or across", () => {
    const bond = [
      ...BOND.filter(([label]) => label !== "Maturity"),
      ["Maturity", "03.04.2031"],
      ["Issued", "15.03.2026"],
    ];
    expect(read({ bond }).bond.maturity).toEqual(day("2031-04-03"));
    expect(read({ bond: transpose(bond) }).bond.maturity).toEqual(day("2031-04-03"));
  });

  test("or by the header", () => {
    expect(starts({ puts: [["Date (mm/dd/yyyy)"], ["06/05/2028"]] })).toEqual([day("2028-06-05")]);
  });

  test("but not by a column that is silent or of two minds", () => {
    expect(refusal(dates("06/05/2028", "2027-05-20"))).toContain("2028-05-06 or 2028-06-05");
    expect(refusal(dates("06/05/2028", "20/05/2027", "5/20/2029"))).toContain("mixes orders");
  });

  test("a two-digit year may stand first or last, unless that puts maturity in the past", () => {
    expect(refusal(dates("27/05/28"))).toContain("2028-05-27 or 2027-05-28");
    expect(read(withRow(["Maturity", "15/03/31"])).bond.maturity).toEqual(day("2031-03-15"));
    expect(refusal(withRow(["Maturity", "28/03/31"]))).toContain("2028-03-31");
  });
});

test("the 1904 system moves serials and nothing else", () => {
  const market = [["Valuation date", 46377 - 1462], ...MARKET.slice(1)];
  const sheet = { bond: withRow(["Maturity", "2031-03-15"]).bond, market, more: more("Date system", 1904) };
  expect(read(sheet)).toEqual(read());
});
