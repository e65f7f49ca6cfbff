import type { CellStyle } from "./types";

export const BASE_FONT = { name: "Arial", size: 10 } as const;
/** In pixels. */
export const ROW_HEIGHT = 20;

export const FORMATS = {
  date: "yyyy-mm-dd",
  whole: "#,##0",
  two: "#,##0.00",
  three: "0.000",
  four: "0.0000",
  wholePercent: "0%",
  percent: "0.0%",
  finePercent: "0.00%",
} as const;

/** Told apart by lightness as well as hue, on white and on dark grey. */
export const SERIES_COLORS = { blue: "#2B7CD3", orange: "#E07B00", green: "#2E9E6B", grey: "#8A8F98" } as const;

export const STYLES = {
  title: { bold: true, fontSize: 14, color: "#17365D" },
  note: { color: "#616161" },
  section: { bold: true, color: "#FFFFFF", fill: "#17365D" },
  header: { bold: true, fill: "#E8EDF4", align: "right", underline: "#B8C4D6" },
  label: { align: "left", underline: "#E6E6E6" },
  input: { color: "#0033CC", fill: "#FFF9E5", align: "right", underline: "#EDE3C2" },
  result: { align: "right", underline: "#E6E6E6" },
} as const satisfies Record<string, CellStyle>;

export const INPUT_NOTE = "Blue on yellow is an input: change one and the sheet reprices.";
