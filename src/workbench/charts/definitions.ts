import { adjustRangeOnMutation, type FWorkbook, type FWorksheet } from "@univerjs/preset-sheets-core";
import type { IMutationInfo } from "@univerjs/presets";
import type { ExampleChart } from "../../taskpane/examples/types";
import type { Rectangle } from "../../taskpane/workbook";
import { toRange, toRectangle } from "../grid/cells";
import type { Grid } from "../grid/create";
import { onEdit, shiftsLines } from "../grid/events";

/** A sheet keeps its charts as custom data, so they are stored, copied and deleted with it. */
export function chartsOf(sheet: FWorksheet): ExampleChart[] {
  return wellFormed(sheet.getSheet().getCustomMetadata()?.charts);
}

/** The text in which a saved xlsx file carries the charts, by sheet name. */
export function formatCharts(workbook: FWorkbook): string {
  const charts = workbook.getSheets().map((sheet) => [sheet.getSheetName(), chartsOf(sheet)]);
  return JSON.stringify({ charts: Object.fromEntries(charts) });
}

export function parseCharts(text = ""): Map<string, ExampleChart[]> {
  try {
    return new Map(Object.entries(JSON.parse(text).charts).map(([sheet, charts]) => [sheet, wellFormed(charts)]));
  } catch {
    return new Map();
  }
}

function wellFormed(charts: unknown): ExampleChart[] {
  const isArea = (area?: Rectangle): boolean =>
    [area?.row, area?.column, area?.rows, area?.columns].every(Number.isInteger);
  const isChart = (chart?: Partial<ExampleChart>): boolean =>
    Array.isArray(chart?.series) && [chart.place, chart.x, ...chart.series.map((each) => each?.values)].every(isArea);
  return Array.isArray(charts) ? charts.filter(isChart) : [];
}

/** Keeps each chart on its own cells as rows and columns come and go. A series whose cells are deleted goes too. */
export function moveChartsWithCells(grid: Grid): void {
  onEdit(grid, (edit) => {
    if (!shiftsLines(edit)) return;
    const { unitId, subUnitId } = edit.params as { unitId: string; subUnitId: string };
    const sheet = grid.api.getWorkbook(unitId)?.getSheetBySheetId(subUnitId);
    if (!sheet) return;
    const move = (area: Rectangle): Rectangle | undefined => {
      const range = adjustRangeOnMutation(toRange(area), edit as IMutationInfo<never>);
      return range ? toRectangle(range) : undefined;
    };
    sheet.getSheet().setCustomMetadata({
      charts: chartsOf(sheet).flatMap((chart) => {
        const x = move(chart.x);
        const series = chart.series.map((each) => ({ ...each, values: move(each.values) })).filter((s) => s.values);
        return x ? [{ ...chart, x, series, place: move(chart.place) ?? chart.place }] : [];
      }),
    });
  });
}
