import type { Position, Rectangle } from "../workbook";

/** Holds a `value` or a `formula`. A string value is text, and a formula refers only to its own sheet. */
export interface ExampleCell extends Position {
  readonly value?: number | string | boolean;
  readonly formula?: string;
  /** The value is a date serial in the 1900 system. */
  readonly isDate?: boolean;
}

/** Colours are "#RRGGBB". */
export interface CellStyle {
  readonly numberFormat?: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
  /** In points. */
  readonly fontSize?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "left" | "center" | "right";
  readonly wrap?: boolean;
  /** The colour of a thin line under each cell. */
  readonly underline?: string;
}

export interface StyledArea {
  readonly area: Rectangle;
  readonly style: CellStyle;
}

export interface ChartSeries {
  readonly name: string;
  /** One column of the sheet. */
  readonly values: Rectangle;
  readonly color: string;
}

export interface ExampleChart {
  /** "line" joins points over a numeric x axis; "column" draws bars over named categories. */
  readonly kind: "line" | "column";
  readonly title: string;
  readonly xTitle?: string;
  readonly yTitle?: string;
  /** The number format of the y axis. */
  readonly yFormat: string;
  /** One column of the sheet, as long as each series. */
  readonly x: Rectangle;
  /** The ends of a line chart's x axis. */
  readonly xRange?: readonly [number, number];
  readonly series: readonly ChartSeries[];
  /** The empty cells that the chart covers. */
  readonly place: Rectangle;
}

/** A sheet as plain data. It is laid out for rows 20 pixels high, in a 10-point font, without gridlines. */
export interface ExampleSheet {
  readonly name: string;
  /** In pixels, from column A. */
  readonly columnWidths: readonly number[];
  /** In pixels, for the rows that are not 20 high. */
  readonly rowHeights: readonly { readonly row: number; readonly pixels: number }[];
  readonly cells: readonly ExampleCell[];
  /** Applied in order: a later entry changes only the properties that it names. */
  readonly styles: readonly StyledArea[];
  readonly charts: readonly ExampleChart[];
  readonly selected: Position;
}
