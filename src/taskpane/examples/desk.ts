import { rectangleOf } from "../addresses";
import { date, SheetBuilder, type Column, type Content } from "./builder";
import { DESK_BONDS, type DeskBond } from "./desk-bonds";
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
    "One formula in A3 prices twenty made-up bonds. Cheapness is model less market, in points. The inputs, in blue, start at row 25.",
  );
  const measures = RESULTS.map(([name]) => `"${name}"`).join(",");
  const formats = RESULTS.map(([, format]) => format);
  sheet
    .spill("A3", `CB.BOOK(A26:L46,A49:B50,,,D49:G52,,,"Measures",{${measures}})`, formats, DESK_BONDS.length)
    .wrapHeader("A3:H3")
    .style("A3:A23", { align: "left", bold: true })
    .style("H3:H23", { align: "left" });
  addInputs(sheet);
  addCharts(sheet);
  return sheet.build("Desk", [96, 80, 62, 90, 78, 72, 80, 60, 84, 84, 84, 84], "B4");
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
    .section("D48:G48", "Resets")
    .table(
      "D49",
      [["ID"], ["Date", FORMATS.date], ["Floor", FORMATS.wholePercent], ["Floor basis"]],
      [
        ["CORV", date("2027-06-15"), 0.8, "Initial"],
        ["ISEN", date("2027-09-15"), 0.85, "Previous"],
        ["ISEN", date("2028-09-15"), 0.85, "Previous"],
      ],
    );
}

function addCharts(sheet: SheetBuilder): void {
  const x = rectangleOf("A4:A23");
  sheet
    .chart({
      kind: "column",
      title: "Cheapness, in points",
      yFormat: "0.0",
      x,
      series: [{ name: "Cheapness", values: rectangleOf("D4:D23"), color: SERIES_COLORS.green }],
      place: rectangleOf("I3:L12"),
    })
    .chart({
      kind: "column",
      title: "Implied and historical volatility",
      yFormat: FORMATS.wholePercent,
      x,
      series: [
        { name: "Implied", values: rectangleOf("F4:F23"), color: SERIES_COLORS.blue },
        { name: "Historical", values: rectangleOf("G4:G23"), color: SERIES_COLORS.orange },
      ],
      place: rectangleOf("I13:L23"),
    });
}
