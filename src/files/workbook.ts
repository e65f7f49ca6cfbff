export type CellValue = number | string | boolean;
export type BorderSide = "top" | "right" | "bottom" | "left";

/** Colours are "#RRGGBB". */
export interface CellStyle {
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly fontName?: string;
  /** Points. */
  readonly fontSize?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "left" | "center" | "right";
  readonly verticalAlign?: "top" | "center" | "bottom";
  readonly wrap?: boolean;
  /** The colour of each side that has a thin line. */
  readonly borders?: Readonly<Partial<Record<BorderSide, string>>>;
}

export interface FileCell {
  /** What the cell shows; for a formula, its last result. A date is a serial in the 1900 system. Text is only text. */
  readonly value?: CellValue;
  /** `value` is an error code such as "#N/A". */
  readonly isError?: boolean;
  /** As typed, with its "=": "=CB.PRICE(A2:B9)". */
  readonly formula?: string;
  /** The size of the formula's result, when larger than this cell. The cells it covers hold the results as values. */
  readonly spill?: { readonly rows: number; readonly columns: number };
  readonly numberFormat?: string;
  readonly style?: CellStyle;
}

/** Counted from 0, both ends included. */
export interface Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export interface FileSheet {
  readonly name: string;
  /** `rows[0][0]` is A1. Both levels may have holes. */
  readonly rows: readonly (readonly (FileCell | undefined)[] | undefined)[];
  /** Pixels, by column. */
  readonly columnWidths?: readonly (number | undefined)[];
  /** Pixels, by row. */
  readonly rowHeights?: readonly (number | undefined)[];
  readonly merges?: readonly Area[];
  readonly frozen?: { readonly rows: number; readonly columns: number };
  readonly hidden?: boolean;
  readonly hideGridlines?: boolean;
}

export interface DefinedName {
  readonly name: string;
  /** Without "=": "Bond!$A$2:$B$9". */
  readonly refersTo: string;
  /** The sheet that the name belongs to. Default: the whole workbook. */
  readonly sheet?: string;
}

export interface FileWorkbook {
  readonly sheets: readonly FileSheet[];
  readonly names?: readonly DefinedName[];
  /** Text of the caller's own, such as chart definitions. It comes back wherever the CB formulas do. */
  readonly attachment?: string;
}

export interface OpenedWorkbook extends FileWorkbook {
  /** Sentences to show the user: what had to be assumed or left out. */
  readonly notes: readonly string[];
}

export type DecimalMark = "." | ",";

/** Settles what a text file does not say for itself. */
export interface OpenOptions {
  /** A label that TextDecoder knows, such as "gbk". A byte-order mark outranks it. */
  readonly encoding?: string;
  readonly decimalMark?: DecimalMark;
}
