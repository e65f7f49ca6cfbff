import { rectangleOf } from "../addresses";
import { date, SheetBuilder, type Column, type Content } from "./builder";
import { DESK_BONDS, type DeskBond } from "./deskBonds";
import { FORMATS, SERIES_COLORS } from "./look";
import type { ExampleSheet } from "./types";

const CHEAP_OR_RICH = '[Color10]"cheap "+0.00;[Red]"rich "-0.00;0.00';

const RESULTS: readonly Column[] = [
  ["ID"],
  ["Price", FORMATS.two],
  ["Market price", FORMATS.two],
  ["Cheapness", CHEAP_OR_RICH],
  ["Delta", FORMATS.two],
  ["Implied volatility", FORMATS.percent],
  ["Historical volatility", FORMATS.percent],
  ["Notes"],
];

const INPUTS: readonly Column[] = [
  ["ID"],
  ["Maturity", FORMATS.date],
  ["Coupon", FORMATS.finePercent],
  ["Conversion price", FORMATS.two],
  ["Stock price", FORMATS.two],
  ["Volatility", FORMATS.percent],
  ["Historical volatility", FORMATS.percent],
  ["Credit spread", FORMATS.finePercent],
  ["Market price", FORMATS.two],
  ["Call from", FORMATS.date],
  ["Call trigger", FORMATS.wholePercent],
  ["Notice days", FORMATS.whole],
];

export function deskSheet(): ExampleSheet {
  const sheet = new SheetBuilder(
    "A desk's book, model beside market",
    "One formula in E3 prices twenty made-up bonds. Cheapness is model less market, in points. The inputs, in blue, start at row 25.",
  );
  const measures = RESULTS.map(([name]) => `"${name}"`).join(",");
  const formats = RESULTS.map(([, format]) => format);
  sheet
    .spill("E3", `CB.BOOK(A26:L46,A49:B50,,,G49:J52,,,"Measures",{${measures}})`, formats, DESK_BONDS.length)
    .wrapHeader("E3:L3")
    .style("E3:E23", { align: "center", bold: true })
    .style("J3:K23", { align: "center" })
    .style("L3:L23", { align: "left" });
  addInputs(sheet);
  addCharts(sheet);
  return sheet.build("Desk", [96, 84, 76, 92, 66, 70, 76, 96, 64, 84, 84, 76], "F4");
}

function inputRow(bond: DeskBond): Content[] {
  const [id, maturity, ...rest] = bond;
  const callFrom = bond[9];
  return [id, date(maturity), ...rest.slice(0, -1), ...(callFrom ? [date(callFrom), 1.3, 30] : [])];
}

function addInputs(sheet: SheetBuilder): void {
  sheet
    .section("A25:L25", "Bonds")
    .table("A26", INPUTS, DESK_BONDS.map(inputRow))
    .wrapHeader("A26:L26")
    .style("A26:A46", { align: "left" })
    .section("A48:B48", "Market")
    .terms("A49", [
      ["Valuation date", date("2026-12-21")],
      ["Rate", 0.035, FORMATS.finePercent],
    ])
    .section("G48:J48", "Resets")
    .table(
      "G49",
      [["ID"], ["Date", FORMATS.date], ["Floor", FORMATS.wholePercent], ["Floor basis"]],
      [
        ["CORV", date("2027-06-15"), 0.8, "Initial"],
        ["ISEN", date("2027-09-15"), 0.85, "Previous"],
        ["ISEN", date("2028-09-15"), 0.85, "Previous"],
      ],
    );
}

/** To the left of the results, so that nothing covers a long note. */
function addCharts(sheet: SheetBuilder): void {
  const x = rectangleOf("E4:E23");
  sheet
    .chart({
      kind: "column",
      title: "Points cheap (+) or rich (−)",
      yFormat: "0.0",
      x,
      series: [{ name: "Cheapness", values: rectangleOf("H4:H23"), color: SERIES_COLORS.grey }],
      place: rectangleOf("A3:D12"),
    })
    .chart({
      kind: "column",
      title: "Implied and historical volatility",
      yFormat: FORMATS.wholePercent,
      x,
      series: [
        { name: "Implied", values: rectangleOf("J4:J23"), color: SERIES_COLORS.blue },
        { name: "Historical", values: rectangleOf("K4:K23"), color: SERIES_COLORS.orange },
      ],
      place: rectangleOf("A13:D23"),
    });
}
