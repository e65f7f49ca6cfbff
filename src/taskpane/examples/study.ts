import { rectangleOf } from "../addresses";
import { formula, ladder, SheetBuilder, type Column } from "./builder";
import { FORMATS, INPUT_NOTE, SERIES_COLORS, STYLES } from "./look";
import type { ChartSeries, ExampleChart, ExampleSheet } from "./types";

const BOND = "$A$4:$B$9";
const PARITIES = ladder(40, 4, 31);
const JUMP_PARITIES = ladder(40, 2, 51);

/** The three bonds: where each one's parity, price, delta and gamma spill, and its resets. */
const BONDS = [
  { name: "No reset", columns: "ABCD", resets: "", color: SERIES_COLORS.grey },
  { name: "1 reset", columns: "EFGH", resets: ",,,,$A$11:$C$12", color: SERIES_COLORS.blue },
  { name: "3 resets", columns: "IJKL", resets: ",,,,$A$11:$C$14", color: SERIES_COLORS.orange },
] as const;

/** For each measure: the columns of its two differences, and of its two charts. */
const MEASURES = [
  { name: "Price", format: FORMATS.two, axisFormat: "0", differences: "BC", from: "D", to: "F" },
  { name: "Delta", format: FORMATS.three, axisFormat: "0.00", differences: "DE", from: "G", to: "I" },
  { name: "Gamma", format: FORMATS.four, axisFormat: "0.000", differences: "FG", from: "J", to: "L" },
] as const;

export function studySheet(): ExampleSheet {
  const sheet = new SheetBuilder(
    "What resets do to price, delta and gamma",
    `After Hoogland, Neumann and Bloch (2001). Dates are in years. Figures from row 27. ${INPUT_NOTE}`,
  );
  addInputs(sheet);
  addLadders(sheet);
  addDifferences(sheet);
  addJump(sheet);
  return sheet.build("Reset study", [110, 78, 78, ...Array<number>(9).fill(78)], "B4");
}

function addInputs(sheet: SheetBuilder): void {
  sheet
    .section("A3:C3", "Zero-coupon bond")
    .terms("A4", [
      ["Maturity", 5, "0.0"],
      ["Conversion price", 100, FORMATS.two],
      ["Stock price", 100, FORMATS.two],
      ["Volatility", 0.25, FORMATS.percent],
      ["Rate", 0.01, FORMATS.finePercent],
      ["Credit spread", 0.01, FORMATS.finePercent],
    ])
    .section("A10:C10", "Resets: the first, or all three")
    .table(
      "A11",
      [["Date", "0.00"], ["Floor", FORMATS.wholePercent], ["Floor basis"]],
      [0.25, 1.25, 2.25].map((years) => [years, 0.8, "Previous"]),
    );
}

function addAxis(sheet: SheetBuilder, headerRow: number, parities: readonly number[]): void {
  const rows = parities.map((parity) => [parity]);
  sheet.table(`A${headerRow}`, [["Parity", FORMATS.whole]], rows);
}

function addLadders(sheet: SheetBuilder): void {
  const formats = [FORMATS.whole, ...MEASURES.map(({ format }) => format)];
  for (const { name, columns, resets } of BONDS) {
    sheet
      .section(`${columns[0]}27:${columns[3]}27`, name)
      .spill(`${columns[0]}28`, `CB.SCENARIOS({"Price","Delta","Gamma"},$A$62:$A$93,${BOND}${resets})`, formats, 31);
  }
  MEASURES.forEach(({ name, axisFormat, from, to }, index) => {
    const series = BONDS.map((bond) => seriesOf(bond, `${bond.columns[index + 1]}29:${bond.columns[index + 1]}59`));
    sheet.chart(parityChart(name, axisFormat, "A29:A59", series, `${from}3:${to}14`));
  });
}

function addDifferences(sheet: SheetBuilder): void {
  const [plain, ...resettable] = BONDS;
  const columns = MEASURES.flatMap(({ name, format }) =>
    resettable.map((bond): Column => [`${name}, ${bond.name}`, format]),
  );
  const rows = PARITIES.map((_, index) => {
    const row = 29 + index;
    return MEASURES.flatMap((_measure, measure) =>
      resettable.map((bond) => formula(`${bond.columns[measure + 1]}${row}-${plain.columns[measure + 1]}${row}`)),
    );
  });
  addAxis(sheet, 62, PARITIES);
  sheet
    .section("A61:G61", "The ladder, and each bond less the one with no reset")
    .table("B62", columns, rows, STYLES.result)
    .wrapHeader("A62:G62");
  for (const { name, axisFormat, differences, from, to } of MEASURES) {
    const series = resettable.map((bond, index) => seriesOf(bond, `${differences[index]}63:${differences[index]}93`));
    sheet.chart(parityChart(`${name} less no reset`, axisFormat, "A63:A93", series, `${from}15:${to}24`));
  }
}

/** The bond as it stands on its first reset date: with the reset a few minutes ahead, and with it behind. */
function addJump(sheet: SheetBuilder): void {
  const formats = [FORMATS.whole, FORMATS.two];
  const scenarios = (resets: string): string =>
    `CB.SCENARIOS("Price",$A$96:$A$147,${BOND},,,,${resets},,,$G$100:$H$100)`;
  sheet.put("A95", [["Ladder"]], STYLES.section);
  addAxis(sheet, 96, JUMP_PARITIES);
  sheet
    .section("B95:C95", "Just before the reset")
    .spill("B96", scenarios("$G$96:$I$97"), formats, 51)
    .section("D95:E95", "Just after")
    .spill("D96", scenarios(""), formats, 51)
    .section("G95:I95", "The reset")
    .table(
      "G96",
      [
        ["Date", "0.00000"],
        ["Alpha", FORMATS.two],
        ["Beta", FORMATS.two],
      ],
      [[0.00001, 0.95, 1.5]],
    )
    .section("G99:H99", "Years left")
    .terms("G100", [["Maturity", formula("B4-A12"), "0.00"]], STYLES.result);
  const series = [
    seriesOf({ name: "Just after", color: SERIES_COLORS.grey }, "E97:E147"),
    seriesOf({ name: "Just before", color: SERIES_COLORS.green }, "C97:C147"),
  ];
  sheet.chart({
    ...parityChart("The jump at a reset date", "0", "A97:A147", series, "A15:C24"),
    xTitle: "Parity (α and β are in H97:I97)",
    xRange: [40, 140],
  });
}

function seriesOf({ name, color }: { name: string; color: string }, range: string): ChartSeries {
  return { name, color, values: rectangleOf(range) };
}

function parityChart(title: string, yFormat: string, x: string, series: ChartSeries[], place: string): ExampleChart {
  const ranges = { x: rectangleOf(x), place: rectangleOf(place) };
  return { kind: "line", title, xTitle: "Parity", yFormat, xRange: [40, 160], series, ...ranges };
}
