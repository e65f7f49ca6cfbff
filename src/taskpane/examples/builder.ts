import { rectangleOf } from "../addresses";
import type { Position, Rectangle } from "../workbook";
import { FORMATS, STYLES } from "./look";
import type { CellStyle, ExampleCell, ExampleChart, ExampleSheet, StyledArea } from "./types";

export type Content = number | string | boolean | null | Pick<ExampleCell, "value" | "formula" | "isDate">;
/** A label, its value and the value's number format. */
export type Term = readonly [label: string, value: Content, numberFormat?: string];
/** A heading and the number format of the cells under it. */
export type Column = readonly [heading: string, numberFormat?: string];
type Place = string | Rectangle;

const TITLE_HEIGHT = 26;
const UNIX_EPOCH_SERIAL = 25569;
const DAY_MILLISECONDS = 86_400_000;

export function date(iso: string): Content {
  return { value: Date.parse(iso) / DAY_MILLISECONDS + UNIX_EPOCH_SERIAL, isDate: true };
}

export function formula(text: string): Content {
  return { formula: `=${text}` };
}

export function ladder(first: number, step: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index * step);
}

/** Lays out a sheet in A1 terms, so that an example reads like the sheet that it makes. */
export class SheetBuilder {
  private readonly cells: ExampleCell[] = [];
  private readonly styles: StyledArea[] = [];
  private readonly charts: ExampleChart[] = [];
  private readonly rowHeights = [{ row: 0, pixels: TITLE_HEIGHT }];

  constructor(title: string, note: string) {
    this.put("A1", [[title]], STYLES.title).put("A2", [[note]], STYLES.note);
  }

  put(place: Place, rows: readonly (readonly Content[])[], style?: CellStyle): this {
    const origin = locate(place);
    rows.forEach((contents, down) =>
      contents.forEach((content, across) => {
        if (content === null) return;
        const position = { row: origin.row + down, column: origin.column + across };
        this.cells.push({ ...position, ...(typeof content === "object" ? content : { value: content }) });
      }),
    );
    return style ? this.style({ ...origin, rows: rows.length, columns: rows[0].length }, style) : this;
  }

  style(place: Place, style: CellStyle): this {
    this.styles.push({ area: locate(place), style });
    return this;
  }

  /** A band across `range`. */
  section(range: string, text: string): this {
    return this.put(range, [[text]]).style(range, STYLES.section);
  }

  /** Labels down from `corner`, each beside its value. */
  terms(corner: string, terms: readonly Term[], valueStyle: CellStyle = STYLES.input): this {
    terms.forEach(([label, value, numberFormat], down) => {
      this.put(shift(corner, down, 0), [[label]], STYLES.label);
      this.put(shift(corner, down, 1), [[value]], { ...valueStyle, ...formatOf(value, numberFormat) });
    });
    return this;
  }

  /** Headings at `corner`, over rows of inputs or of results. */
  table(
    corner: string,
    columns: readonly Column[],
    rows: readonly (readonly Content[])[],
    style: CellStyle = STYLES.input,
  ): this {
    this.put(corner, [columns.map(([heading]) => heading), ...rows]);
    const formats = columns.map(([, numberFormat]) => numberFormat);
    return this.styleTable(corner, formats, rows.length, style);
  }

  /** A formula at `corner` that spills a header over `rows` rows, with a number format for each column. */
  spill(corner: string, text: string, formats: readonly (string | undefined)[], rows: number): this {
    return this.put(corner, [[formula(text)]]).styleTable(corner, formats, rows, STYLES.result);
  }

  /** Makes room for headings of two lines. */
  wrapHeader(range: string): this {
    this.rowHeights.push({ row: locate(range).row, pixels: 34 });
    return this.style(range, { wrap: true });
  }

  chart(chart: ExampleChart): this {
    this.charts.push(chart);
    return this;
  }

  build(name: string, columnWidths: readonly number[], selectedCell: string): ExampleSheet {
    const { row, column } = locate(selectedCell);
    const selected: Position = { row, column };
    const { cells, styles, charts, rowHeights } = this;
    return { name, columnWidths, rowHeights, cells, styles, charts, selected };
  }

  private styleTable(corner: string, formats: readonly (string | undefined)[], rows: number, style: CellStyle): this {
    this.style({ ...locate(corner), columns: formats.length }, STYLES.header);
    formats.forEach((numberFormat, across) =>
      this.style({ ...shift(corner, 1, across), rows }, numberFormat ? { ...style, numberFormat } : style),
    );
    return this;
  }
}

function locate(place: Place): Rectangle {
  return typeof place === "string" ? rectangleOf(place) : place;
}

function shift(corner: string, down: number, across: number): Rectangle {
  const { row, column } = rectangleOf(corner);
  return { row: row + down, column: column + across, rows: 1, columns: 1 };
}

function formatOf(value: Content, numberFormat?: string): CellStyle {
  if (numberFormat) return { numberFormat };
  return typeof value === "object" && value?.isDate ? { numberFormat: FORMATS.date } : {};
}
