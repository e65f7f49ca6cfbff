import { date, ladder, SheetBuilder } from "./builder";
import { FORMATS, INPUT_NOTE, STYLES } from "./look";
import { addResults, priceChart } from "./results";
import type { ExampleSheet } from "./types";

const TERMS = '$A$5:$B$12,$A$15:$B$20,,,,$D$14:$F$15,,"Make-whole table",$D$18:$N$25';

/** Additional shares per 1,000 of face, from SEC filing 0001193125-21-055821. */
const STOCK_PRICES = [23, 27, 31.62, 38, 44.27, 55, 65, 80, 150, 350];
const ADDITIONAL_SHARES = [
  [date("2021-03-01"), 11.8576, 10.0646, 7.6522, 5.5189, 4.1807, 2.803, 2.0502, 1.3769, 0.3774, 0],
  [date("2022-03-15"), 11.8576, 10.035, 7.5036, 5.3005, 3.939, 2.5703, 1.844, 1.2132, 0.3201, 0],
  [date("2023-03-15"), 11.8576, 9.8683, 7.2127, 4.9452, 3.5822, 2.2521, 1.5748, 1.0082, 0.2574, 0],
  [date("2024-03-15"), 11.8576, 9.4905, 6.7036, 4.3978, 3.0604, 1.8194, 1.2271, 0.7594, 0.1914, 0],
  [date("2025-03-15"), 11.8576, 8.7794, 5.8625, 3.5557, 2.3083, 1.2485, 0.7979, 0.4769, 0.1281, 0],
  [date("2026-03-15"), 11.8576, 7.5498, 4.4459, 2.2399, 1.2264, 0.5467, 0.3302, 0.2056, 0.0687, 0],
  [date("2027-03-15"), 11.8576, 5.4164, 0, 0, 0, 0, 0, 0, 0, 0],
];

export function callableSheet(): ExampleSheet {
  const sheet = new SheetBuilder(
    "A US callable with a make-whole table",
    `Public terms at issue. First coupon date, notice, volatility, rate and spread are illustrative. ${INPUT_NOTE}`,
  );
  addInputs(sheet);
  addResults(sheet, TERMS, [
    ["Notice value", FORMATS.three, "points"],
    ["Make-whole value", FORMATS.three, "points"],
    ["Implied volatility", FORMATS.percent, "at the issue price"],
  ]);
  const stockPrices = ladder(2.5, 2.5, 20).map((price) => [price]);
  const formats = Array<string>(4).fill(FORMATS.two);
  sheet
    .put("B27", [["Ladder"]], STYLES.section)
    .table("B28", [["Stock price", FORMATS.two]], stockPrices)
    .section("D27:G27", "Scenarios for the chart")
    .spill("D28", `CB.SCENARIOS({"Price","Parity","Bond floor"},B28:B48,${TERMS})`, formats, 20)
    .wrapHeader("D28:G28")
    .chart(priceChart("D29:D48", "I4:N15", [0, 50]));
  return sheet.build("US callable", [116, 104, 14, 122, 64, ...Array<number>(9).fill(59)], "E5");
}

function addInputs(sheet: SheetBuilder): void {
  sheet
    .section("A4:B4", "Bond")
    .terms("A5", [
      ["Name", "Green Plains"],
      ["Face", 1000, FORMATS.whole],
      ["Issue date", date("2021-03-01")],
      ["Maturity", date("2027-03-15")],
      ["Coupon", 0.0225, FORMATS.finePercent],
      ["First coupon date", date("2021-09-15")],
      ["Conversion ratio", 31.6206, FORMATS.four],
      ["Notice days", 30],
    ])
    .section("A14:B14", "Market (illustrative)")
    .terms("A15", [
      ["Valuation date", date("2021-03-01")],
      ["Stock price", 23, FORMATS.two],
      ["Volatility", 0.4, FORMATS.percent],
      ["Rate", 0.01, FORMATS.finePercent],
      ["Credit spread", 0.08, FORMATS.finePercent],
      ["Market price", 100, FORMATS.three],
    ])
    .section("D13:F13", "Calls")
    .table(
      "D14",
      [
        ["From", FORMATS.date],
        ["Price", FORMATS.two],
        ["Trigger", FORMATS.wholePercent],
      ],
      [[date("2024-03-15"), 100, 1.4]],
    )
    .section("D17:N17", "Make-whole table: additional shares per 1,000 of face, by date and stock price")
    .put("D18", [["Date", ...STOCK_PRICES], ...ADDITIONAL_SHARES], { ...STYLES.input, numberFormat: FORMATS.four })
    .style("D18:N18", { bold: true, numberFormat: FORMATS.two })
    .style("D18", { ...STYLES.header, color: "#000000" })
    .style("D19:D25", { bold: true, numberFormat: FORMATS.date });
}
