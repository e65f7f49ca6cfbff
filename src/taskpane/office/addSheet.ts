import { BASE_FONT, ROW_HEIGHT } from "../examples";
import type { CellStyle, ExampleChart, ExampleSheet } from "../examples/types";
import type { Rectangle } from "../workbook";
import { asEntry, POINTS_PER_PIXEL } from "./run";

const ALIGNMENTS = { left: "Left", center: "Center", right: "Right" } as const;

/** Builds the sheet, and takes it away again if any part of it fails. */
export async function addSheet(context: Excel.RequestContext, example: ExampleSheet): Promise<void> {
  const sheet = context.workbook.worksheets.add(example.name);
  await context.sync();
  try {
    fill(sheet, example);
    await context.sync();
    for (const chart of example.charts) await addChart(context, sheet, chart);
    sheet.activate();
    sheet.getCell(example.selected.row, example.selected.column).select();
    await context.sync();
  } catch (error) {
    sheet.delete();
    await context.sync();
    throw error;
  }
}

function rangeOn(sheet: Excel.Worksheet, { row, column, rows, columns }: Rectangle): Excel.Range {
  return sheet.getRangeByIndexes(row, column, rows, columns);
}

function fill(sheet: Excel.Worksheet, { columnWidths, rowHeights, cells, styles }: ExampleSheet): void {
  sheet.showGridlines = false;
  const rows = Math.max(...styles.map(({ area }) => area.row + area.rows), ...cells.map(({ row }) => row + 1));
  const { format } = sheet.getRangeByIndexes(0, 0, rows, columnWidths.length);
  format.font.set(BASE_FONT);
  format.set({ rowHeight: ROW_HEIGHT * POINTS_PER_PIXEL, verticalAlignment: "Center" });
  columnWidths.forEach((pixels, column) => (sheet.getCell(0, column).format.columnWidth = pixels * POINTS_PER_PIXEL));
  for (const { row, pixels } of rowHeights) sheet.getCell(row, 0).format.rowHeight = pixels * POINTS_PER_PIXEL;
  for (const { area, style } of styles) applyStyle(rangeOn(sheet, area), area, style);
  // Values first, so that no formula is calculated on half of its inputs.
  for (const { row, column, value } of cells) {
    if (value !== undefined) sheet.getCell(row, column).values = [[asEntry(value)]];
  }
  for (const { row, column, formula } of cells) {
    if (formula !== undefined) sheet.getCell(row, column).formulas = [[formula]];
  }
}

function applyStyle(range: Excel.Range, { rows, columns }: Rectangle, style: CellStyle): void {
  const { numberFormat, bold, italic, fontSize, color, fill: background, align, wrap, underline } = style;
  const { format } = range;
  if (numberFormat) range.numberFormat = Array.from({ length: rows }, () => Array<string>(columns).fill(numberFormat));
  if (bold !== undefined) format.font.bold = bold;
  if (italic !== undefined) format.font.italic = italic;
  if (fontSize) format.font.size = fontSize;
  if (color) format.font.color = color;
  if (background) format.fill.color = background;
  if (align) format.horizontalAlignment = ALIGNMENTS[align];
  if (wrap !== undefined) format.wrapText = wrap;
  if (!underline) return;
  format.borders.getItem("EdgeBottom").set({ style: "Continuous", color: underline });
  if (rows > 1) format.borders.getItem("InsideHorizontal").set({ style: "Continuous", color: underline });
}

async function addChart(context: Excel.RequestContext, sheet: Excel.Worksheet, example: ExampleChart): Promise<void> {
  const isLine = example.kind === "line";
  const type = isLine ? "XYScatterLinesNoMarkers" : "ColumnClustered";
  const chart = sheet.charts.add(type, rangeOn(sheet, example.series[0].values), "Columns");
  // Excel guesses series from cells that may still be calculating, so its guesses are replaced.
  chart.series.load("items/name");
  await context.sync();
  for (const guess of [...chart.series.items].reverse()) guess.delete();
  for (const { name, values, color } of example.series) {
    const series = chart.series.add(name);
    series.setValues(rangeOn(sheet, values));
    series.setXAxisValues(rangeOn(sheet, example.x));
    if (isLine) series.format.line.color = color;
    else series.format.fill.setSolidColor(color);
  }
  const place = rangeOn(sheet, example.place);
  chart.setPosition(place.getCell(0, 0), place.getLastCell());
  chart.title.text = example.title;
  chart.title.format.font.set({ size: 10, bold: true });
  chart.legend.set({ position: "Bottom", visible: example.series.length > 1 });
  labelAxes(chart.axes, example);
}

function labelAxes({ categoryAxis, valueAxis }: Excel.ChartAxes, chart: ExampleChart): void {
  categoryAxis.tickLabelPosition = "Low";
  if (chart.xTitle) categoryAxis.title.text = chart.xTitle;
  if (chart.xRange) categoryAxis.set({ minimum: chart.xRange[0], maximum: chart.xRange[1] });
  if (chart.yTitle) valueAxis.title.text = chart.yTitle;
  valueAxis.numberFormat = chart.yFormat;
}
