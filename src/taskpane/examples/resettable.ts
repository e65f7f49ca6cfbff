import { rectangleOf } from "../addresses";
import { date, ladder, SheetBuilder } from "./builder";
import { FORMATS, INPUT_NOTE, SERIES_COLORS, STYLES } from "./look";
import { addResults, priceChart } from "./results";
import type { ExampleSheet } from "./types";

const TERMS = "$A$5:$B$14,$A$17:$B$23,,,$D$14:$G$17,$D$20:$G$21,$D$24:$E$25";

export function resettableSheet(): ExampleSheet {
  const sheet = new SheetBuilder("A resettable convertible", `The issuer and its market are made up. ${INPUT_NOTE}`);
  addInputs(sheet);
  addResults(sheet, TERMS, [
    ["Bond floor", FORMATS.three, "points"],
    ["Reset value", FORMATS.three, "points"],
    ["Implied volatility", FORMATS.percent, "from the market price"],
  ]);
  addLadder(sheet);
  return sheet.build("Resettable", [146, 112, 14, 108, 78, 56, 82, 14, 80, 62, 62, 78, 62], "E5");
}

function addInputs(sheet: SheetBuilder): void {
  sheet
    .section("A4:B4", "Bond")
    .terms("A5", [
      ["Name", "Kasumi Optics"],
      ["Currency", "JPY"],
      ["Face", 1_000_000, FORMATS.whole],
      ["Issue date", date("2026-09-30")],
      ["Maturity", date("2031-09-30")],
      ["Coupon", 0.005, FORMATS.finePercent],
      ["Frequency", 2],
      ["Conversion price", 2500, FORMATS.whole],
      ["Initial conversion price", 2500, FORMATS.whole],
      ["Notice days", 30],
    ])
    .section("A16:B16", "Market")
    .terms("A17", [
      ["Valuation date", date("2026-12-21")],
      ["Stock price", 2200, FORMATS.whole],
      ["Volatility", 0.32, FORMATS.percent],
      ["Rate", 0.01, FORMATS.finePercent],
      ["Credit spread", 0.012, FORMATS.finePercent],
      ["Dividend yield", 0.01, FORMATS.finePercent],
      ["Market price", 117.25, FORMATS.three],
    ])
    .section("D13:G13", "Resets")
    .table(
      "D14",
      [["Date", FORMATS.date], ["Floor", FORMATS.wholePercent], ["Cap", FORMATS.wholePercent], ["Floor basis"]],
      ["2027-09-30", "2028-09-30", "2029-09-30"].map((day) => [date(day), 0.8, 1, "Initial"]),
    )
    .section("D19:G19", "Calls")
    .table(
      "D20",
      [
        ["From", FORMATS.date],
        ["To", FORMATS.date],
        ["Price", FORMATS.two],
        ["Trigger", FORMATS.wholePercent],
      ],
      [[date("2029-10-01"), date("2031-09-30"), 100, 1.3]],
    )
    .section("D23:E23", "Puts")
    .table(
      "D24",
      [
        ["Date", FORMATS.date],
        ["Price", FORMATS.two],
      ],
      [[date("2029-09-30"), 100]],
    );
}

function addLadder(sheet: SheetBuilder): void {
  const stockPrices = ladder(1000, 125, 21).map((price) => [price]);
  const formats = [FORMATS.whole, FORMATS.two, FORMATS.two, FORMATS.two, FORMATS.three];
  sheet
    .put("G27", [["Ladder"]], STYLES.section)
    .table("G28", [["Stock price", FORMATS.whole]], stockPrices)
    .section("I27:M27", "Scenarios for the charts")
    .spill("I28", `CB.SCENARIOS({"Price","Parity","Bond floor","Delta"},G28:G49,${TERMS})`, formats, 21)
    .chart(priceChart("I29:I49", "I4:M14", [1000, 3500]))
    .chart({
      kind: "line",
      title: "Delta against stock price",
      xTitle: "Stock price",
      yTitle: "Delta",
      yFormat: "0.0",
      x: rectangleOf("I29:I49"),
      xRange: [1000, 3500],
      series: [{ name: "Delta", values: rectangleOf("M29:M49"), color: SERIES_COLORS.blue }],
      place: rectangleOf("I15:M24"),
    });
}
