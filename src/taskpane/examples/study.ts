import { rectangleOf } from "../addresses";
import { formula, ladder, SheetBuilder, type Column } from "./builder";
import { FORMATS, INPUT_NOTE, SERIES_COLORS, STYLES } from "./look";
import type { ChartSeries, ExampleChart, ExampleSheet } from "./types";

const BOND = "$A$4:$B$9";
const PARITIES = ladder(40, 2, 61);
/** The header rows of the three tables of figures, each with a row for each parity. */
const [LADDERS, DIFFERENCES, JUMP] = ladder(28, PARITIES.length + 3, 3);
const AXIS = `$A$${DIFFERENCES}:$A$${DIFFERENCES + PARITIES.length}`;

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
  return sheet.build("Reset study", [112, 72, 86, ...Array<number>(9).fill(78)], "B4");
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

/** The figures of one column of a table. */
function under(column: string, header: number): string {
  return `${column}${header + 1}:${column}${header + PARITIES.length}`;
}

function addLadders(sheet: SheetBuilder): void {
  const formats = [FORMATS.whole, ...MEASURES.map(({ format }) => format)];
  for (const { name, columns, resets } of BONDS) {
    const scenarios = `CB.SCENARIOS({"Price","Delta","Gamma"},${AXIS},${BOND}${resets})`;
    sheet
      .section(`${columns[0]}${LADDERS - 1}:${columns[3]}${LADDERS - 1}`, name)
      .spill(`${columns[0]}${LADDERS}`, scenarios, formats, PARITIES.length);
  }
  MEASURES.forEach(({ name, axisFormat, from, to }, index) => {
    const series = BONDS.map((bond) => seriesOf(bond, under(bond.columns[index + 1], LADDERS)));
    sheet.chart(parityChart(name, axisFormat, series, `${from}3:${to}14`));
  });
}

function addDifferences(sheet: SheetBuilder): void {
  const [plain, ...resettable] = BONDS;
  const columns = MEASURES.flatMap(({ name, format }) =>
    resettable.map((bond): Column => [`${name}, ${bond.name}`, format]),
  );
  const rows = ladder(LADDERS + 1, 1, PARITIES.length).map((row) =>
    MEASURES.flatMap((_, measure) =>
      resettable.map((bond) => formula(`${bond.columns[measure + 1]}${row}-${plain.columns[measure + 1]}${row}`)),
    ),
  );
  sheet
    .section(`A${DIFFERENCES - 1}:G${DIFFERENCES - 1}`, "The ladder, and each bond less the one with no reset")
    .table(
      `A${DIFFERENCES}`,
      [["Parity", FORMATS.whole]],
      PARITIES.map((parity) => [parity]),
    )
    .table(`B${DIFFERENCES}`, columns, rows, STYLES.result)
    .wrapHeader(`A${DIFFERENCES}:G${DIFFERENCES}`);
  for (const { name, axisFormat, differences, from, to } of MEASURES) {
    const series = resettable.map((bond, index) => seriesOf(bond, under(differences[index], DIFFERENCES)));
    sheet.chart(parityChart(`${name} less no reset`, axisFormat, series, `${from}15:${to}25`));
  }
}

/** The bond as it stands on its first reset date: with the reset a few minutes ahead, and with it behind. */
function addJump(sheet: SheetBuilder): void {
  const formats = [FORMATS.whole, FORMATS.two];
  const scenarios = (resets: string): string =>
    `CB.SCENARIOS("Price",${AXIS},${BOND},,,,${resets},,,"Maturity",$B$4-$A$12)`;
  const titles = JUMP - 1;
  const columns: Column[] = [
    ["Date", "0.00000"],
    ["Alpha", FORMATS.two],
    ["Beta", FORMATS.two],
  ];
  sheet
    .section(`A${titles}:B${titles}`, "Just before the reset")
    .spill(`A${JUMP}`, scenarios(`$F$${JUMP}:$H$${JUMP + 1}`), formats, PARITIES.length)
    .section(`C${titles}:D${titles}`, "Just after")
    .spill(`C${JUMP}`, scenarios(""), formats, PARITIES.length)
    .section(`F${titles}:H${titles}`, "The reset")
    .table(`F${JUMP}`, columns, [[0.00001, 0.95, 1.5]]);
  const series = [
    seriesOf({ name: "Just after", color: SERIES_COLORS.grey }, under("D", JUMP)),
    seriesOf({ name: "Just before", color: SERIES_COLORS.green }, under("B", JUMP)),
  ];
  const xTitle = `Parity (α and β are in row ${JUMP + 1})`;
  sheet.chart({ ...parityChart("The jump at a reset date", "0", series, "A15:C25"), xTitle });
}

function seriesOf({ name, color }: { name: string; color: string }, range: string): ChartSeries {
  return { name, color, values: rectangleOf(range) };
}

function parityChart(title: string, yFormat: string, series: ChartSeries[], place: string): ExampleChart {
  const ranges = { x: rectangleOf(under("A", DIFFERENCES)), place: rectangleOf(place) };
  return { kind: "line", title, xTitle: "Parity", yFormat, xRange: [40, 160], series, ...ranges };
}
