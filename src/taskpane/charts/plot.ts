import type { ExampleChart } from "../examples/types";
import type { Rectangle } from "../workbook";

export interface PlotSeries {
  readonly name: string;
  readonly color: string;
  readonly dashed?: boolean;
  /** Null leaves a gap. */
  readonly values: readonly (number | null)[];
}

/** A chart with its numbers in hand. */
export interface Plot extends Pick<ExampleChart, "kind" | "xTitle" | "yTitle" | "yFormat" | "xRange"> {
  readonly title?: string;
  readonly x: readonly (number | string | null)[];
  readonly series: readonly PlotSeries[];
}

/** Fills a sheet's chart from its cells. `valuesOf` gives one column's values, from the top. */
export function plotOf(chart: ExampleChart, valuesOf: (area: Rectangle) => readonly unknown[]): Plot {
  const { kind, title, xTitle, yTitle, yFormat, xRange } = chart;
  const x = valuesOf(chart.x).map((value) => (kind === "column" && typeof value === "string" ? value : numeric(value)));
  const series = chart.series.map(({ name, color, values }) => ({
    name,
    color,
    values: valuesOf(values).map(numeric),
  }));
  return { kind, title, xTitle, yTitle, yFormat, xRange, x, series };
}

/** The round interval that cuts `span` into at most six. */
export function roundStep(span: number): number {
  const power = 10 ** Math.floor(Math.log10(span / 6));
  return power * ([1, 2, 5].find((multiple) => 6 * multiple * power >= span) ?? 10);
}

export function numeric(value: unknown): number | null {
  return typeof value === "number" && Number.isFinite(value) ? value : null;
}
