import { decimalMarkOf, readValue } from "../../src/sheet/read";
import { BOND, MARKET, messageOf, read, refusal, withRow } from "./sheet";

describe("numbers typed as text", () => {
  test.each([
    ["1234.5", 1234.5],
    ["1234,5", 1234.5],
    ["$1,234.50", 1234.5],
    ["US$ 1,234.50", 1234.5],
    ["1.234,50 €", 1234.5],
    ["EUR 1.234,5", 1234.5],
    ["1 234,5", 1234.5],
    ["1\u00a0234,5", 1234.5],
    ["1\u202f234.5", 1234.5],
    ["1\u2009234\u2009567", 1234567],
    ["CHF 1'234.50", 1234.5],
    ["1’000’000", 1e6],
    ["₹12,34,567.5", 1234567.5],
    ["1,00,000", 100000],
    ["１，０００，０００円", 1e6],
    ["￥２５００", 2500],
    ["1.000.000", 1e6],
    ["\u200e٦٢.٥", 62.5],
    ["1e6", 1e6],
    ["1.5E+3", 1500],
    [".5", 0.5],
    ["0,500", 0.5],
    ["58.125", 58.125],
    ["1234,567", 1234.567],
    [" 62 1/2 ", 62.5],
    ["62½", 62.5],
  ])("%s is %d", (text, value) => expect(readValue("Stock price", text)).toBe(value));

  test.each(["58¹", "1,2,3", "1.2.3", "58 59", "1,000.000.5", "5k", "58/59", "--58", "58%", "abc", "1e999"])(
    "%s is not taken for another number",
    (text) => expect(messageOf(() => readValue("Stock price", text))).toContain(text),
  );

  test.each([
    ["4%", 0.04],
    ["4,5 %", 0.045],
    ["２．５％", 0.025],
    ["−0.5%", -0.005],
    ["–0,5 %", -0.005],
    ["(0.5%)", -0.005],
    ["2,125%", 0.02125],
    ["2 1/8%", 0.02125],
    ["250bp", 0.025],
    ["+250 bps", 0.025],
    ["4% p.a.", 0.04],
    ["45%", 0.45],
    ["0.04", 0.04],
  ])("the rate %s is %d", (text, value) => expect(readValue("Rate", text)).toBeCloseTo(value, 14));

  test("2,500 needs another cell to settle its mark", () => {
    const sheet = (coupon: unknown) => ({
      bond: [...BOND.slice(0, 2), ["Conversion price", "2,500"], ["Coupon", coupon as string]],
    });
    expect(refusal(sheet(0.025))).toMatch(/Conversion price in bond row 3 is "2,500".*2500 or 2\.5/);
    expect(read(sheet("2.5%")).bond.conversionPrice).toBe(2500);
    expect(read(sheet("2,5%")).bond.conversionPrice).toBe(2.5);
    expect(refusal({ ...sheet("2,5%"), market: [...MARKET, ["Spread", "2.5%"]] })).toContain("2,500");
  });

  test("so does a round sum with a point", () => {
    expect(refusal(withRow(["Face", "1.000"]))).toContain("1000 or 1");
    expect(read({ ...withRow(["Face", "1.000"]), more: [[["Spread", "2,5 %"]]] }).bond.face).toBe(1000);
  });

  test("only a number proves a mark", () => {
    const texts = ["2,5%", "1,000,000", "1.000,5", "2,500", "15.03.2031", "110038.SH"];
    expect(texts.map(decimalMarkOf)).toEqual([",", ".", ",", undefined, undefined, undefined]);
  });
});

describe("rates", () => {
  test.each([
    ["Volatility (%)", 35, 0.35],
    ["Vol %", 35, 0.35],
    ["Vol [in %]", "35", 0.35],
    ["vol_pct", 35, 0.35],
    ["Volatility (%)", "35%", 0.35],
    ["Volatility (%)", { type: "FormattedNumber", basicValue: 0.35, numberFormat: "0.0%" }, 0.35],
    ["Volatility (%)", { type: "FormattedNumber", basicValue: 35, numberFormat: '0.0"%"' }, 0.35],
    ["Spread bps", 250, 0.025],
    ["Spread (bp)", "2.5%", 0.025],
    ["Coupon (% p.a.)", 0.25, 0.0025],
    ["CPN", 2.5, 0.025],
    ["Coupon", 0.2, 0.2],
    ["Coupon", "25%", 0.25],
    ["Volatility", "600%", 6],
    ["Dividend percent", 0.02, 0.02],
  ])("%s of %j is %d", (label, cell, value) => expect(readValue(label, cell)).toBeCloseTo(value, 14));

  test.each([
    ["Coupon", 2.5, "2.5% or 0.025"],
    ["Rate", 0.21, "0.21%"],
    ["Volatility", 0.009, "1% to 500%"],
    ["Volatility", 5.01, "5.01%"],
    ["Dividend yield", 0.26, "0.26%"],
    ["Dividend percent", 2, "2% or 0.02"],
    ["Credit spread", 250, "250bp"],
    ["Borrow cost", 1.5, "1.5%"],
    ["Recovery", 40, "40% or 0.4"],
    ["Rate (%)", 0.04, "formatted with %"],
    ["Rate (%)", -0.005, "formatted with %"],
    ["Recovery (%)", 0.4, "Type 40"],
    ["Spread (bp)", 0.025, "Type 250"],
    ["Coupon (%)", 25, "25%"],
    ["Coupon", -0.01, "0 or more"],
    ["Stock price (%)", 58, "currency"],
    ["Volatility", true, "TRUE"],
    ["Volatility", NaN, "#NUM!"],
  ])("%s of %s is refused", (label, cell, words) => expect(messageOf(() => readValue(label, cell))).toContain(words));
});

describe("levels", () => {
  test.each([104, 1.04, "104%", "104", "1,04", "104 pts", "$104"])("the price %s is 104 points", (cell) =>
    expect(readValue("Redemption", cell)).toBe(104),
  );

  test.each([130, 1.3, "130%", "１３０"])("the trigger %s is 1.3", (cell) => {
    expect(readValue("Call trigger", cell)).toBe(1.3);
    expect(readValue("Call trigger (%)", cell)).toBe(1.3);
  });

  test.each([5.1, 9.9, 501, -100])("%d is neither a fraction nor points", (cell) =>
    expect(messageOf(() => readValue("Put price", cell))).toContain(String(cell)),
  );

  test.each([3250, "$150"])("the trigger %s looks like a stock price", (cell) =>
    expect(messageOf(() => readValue("Call trigger", cell))).toContain("Trigger price"),
  );

  test("no other field is rescaled", () => {
    expect(readValue("Market price", 1.05)).toBe(1.05);
    expect(readValue("Market price", "105%")).toBe(105);
    expect(readValue("Make-whole cash", 2)).toBe(2);
  });
});

describe("words", () => {
  test.each([
    ["Frequency", "Semi-annual", 2],
    ["Frequency", "S/A", 2],
    ["Frequency", "quarterly", 4],
    ["Frequency", "12M", 1],
    ["Frequency", "12", 12],
    ["Day count", "Actual/Actual (ICMA)", "ACT/ACT"],
    ["Day count", "act/365 fixed", "ACT/365"],
    ["Day count", "ISMA-30/360", "30E/360"],
    ["Day count", "３０／３６０", "30/360"],
    ["Credit model", "Tsiveriotis–Fernandes", "TF"],
    ["Quote", " DIRTY ", "Dirty"],
    ["Mandatory", "Yes", true],
    ["Mandatory", "FALSCH", false],
    ["Mandatory", 1, true],
    ["Notice days", "30 days", 30],
    ["Make-whole until", "None", undefined],
  ])("%s of %s is %s", (label, cell, value) => expect(readValue(label, cell)).toBe(value));

  test.each([
    ["Frequency", 5],
    ["Frequency", "1.2"],
    ["Frequency", "biannual"],
    ["Day count", "ACT/ACT (ISDA)"],
    ["Day count", 1],
    ["Mandatory", 0.1],
    ["Mandatory", "maybe"],
    ["Notice days", 30.5],
    ["Notice days", "30 business days"],
  ])("%s of %s is refused", (label, cell) => expect(messageOf(() => readValue(label, cell))).toContain(String(cell)));
});
