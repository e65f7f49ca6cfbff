import { isDateFormat } from "numfmt";
import type { BorderSide, CellStyle } from "../workbook";
import { find, findAll, isTrue, type XmlElement } from "./xml";

export interface CellFormat {
  readonly numberFormat?: string;
  readonly style?: CellStyle;
  readonly isDate: boolean;
}

const BUILT_IN_FORMATS: Partial<Record<number, string>> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  14: "yyyy-mm-dd",
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: "yyyy-mm-dd h:mm",
  37: "#,##0 ;(#,##0)",
  38: "#,##0 ;[Red](#,##0)",
  39: "#,##0.00;(#,##0.00)",
  40: "#,##0.00;[Red](#,##0.00)",
  45: "mm:ss",
  46: "[h]:mm:ss",
  49: "@",
};
const EAST_ASIAN_DATE_FORMATS = [27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58];
const ALIGNMENTS = ["left", "center", "right"] as const;
const VERTICAL_ALIGNMENTS = ["top", "center", "bottom"] as const;
/** Colours by theme index, which swaps the first two pairs of the theme's own order. */
const THEME_ORDER = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(" ");

/** In the order that the format requires. */
export const BORDER_SIDES: readonly BorderSide[] = ["left", "right", "top", "bottom"];

/** Whether a number format shows a date, not only a time. */
export function showsDay(code = ""): boolean {
  return isDateFormat(code) && /[dy]|mmm/i.test(code.replace(/"[^"]*"|\[[^\]]*\]/g, ""));
}

type Palette = (color: XmlElement | undefined) => string | undefined;

function readPalette(theme: XmlElement | undefined): Palette {
  const [scheme] = findAll(theme, "themeElements", "clrScheme");
  const themed = THEME_ORDER.map((name) => find(scheme, name)?.children[0]?.attributes);
  return (color) => {
    const base = themed[Number(color?.attributes.theme)];
    const digits = (color?.attributes.rgb ?? base?.lastClr ?? base?.val ?? "").slice(-6);
    if (!/^[\da-f]{6}$/i.test(digits)) return undefined;
    const tint = Number(color?.attributes.tint ?? 0) || 0;
    const tinted = digits.replace(/../g, (pair) => {
      const level = parseInt(pair, 16);
      return Math.round(level + tint * (tint > 0 ? 255 - level : level))
        .toString(16)
        .padStart(2, "0");
    });
    return `#${tinted.toUpperCase()}`;
  };
}

function readFont(font: XmlElement | undefined, palette: Palette): CellStyle {
  const has = (name: string): true | undefined => {
    const element = find(font, name);
    return element && !["0", "false", "none"].includes(element.attributes.val ?? "") ? true : undefined;
  };
  return {
    bold: has("b"),
    italic: has("i"),
    underline: has("u"),
    fontName: find(font, "name")?.attributes.val,
    fontSize: Number(find(font, "sz")?.attributes.val) || undefined,
    color: palette(find(font, "color")),
  };
}

function readBorders(border: XmlElement | undefined, palette: Palette): CellStyle["borders"] {
  const sides = BORDER_SIDES.flatMap((side) => {
    const line = find(border, side);
    return (line?.attributes.style ?? "none") === "none" ? [] : [[side, palette(find(line, "color")) ?? "#000000"]];
  });
  return sides.length === 0 ? undefined : Object.fromEntries(sides);
}

/** The formats that cells refer to by index. A style holds only what differs from the workbook's plain font. */
export function readFormats(styles: XmlElement | undefined, theme: XmlElement | undefined): CellFormat[] {
  const palette = readPalette(theme);
  const fonts = findAll(styles, "fonts", "font").map((font) => readFont(font, palette));
  const fills = findAll(styles, "fills", "fill").map((fill) => find(fill, "patternFill"));
  const borders = findAll(styles, "borders", "border");
  const custom = new Map(
    findAll(styles, "numFmts", "numFmt").map(({ attributes }) => [Number(attributes.numFmtId), attributes.formatCode]),
  );
  const plain = new Map(Object.entries(fonts[0] ?? {}).filter(([, value]) => value !== true));

  return findAll(styles, "cellXfs", "xf").map((format) => {
    const { numFmtId = 0, fontId = 0, fillId = 0, borderId = 0 } = format.attributes;
    const id = Number(numFmtId);
    const code = custom.get(id) ?? BUILT_IN_FORMATS[EAST_ASIAN_DATE_FORMATS.includes(id) ? 14 : id];
    const alignment = find(format, "alignment")?.attributes ?? {};
    const fill = fills[Number(fillId)];
    const style: CellStyle = {
      ...fonts[Number(fontId)],
      fill: fill?.attributes.patternType === "solid" ? palette(find(fill, "fgColor")) : undefined,
      align: ALIGNMENTS.find((each) => each === alignment.horizontal),
      verticalAlign: VERTICAL_ALIGNMENTS.find((each) => each === alignment.vertical),
      wrap: isTrue(alignment.wrapText) || undefined,
      borders: readBorders(borders[Number(borderId)], palette),
    };
    const entries = Object.entries(style).filter(([key, value]) => value !== undefined && value !== plain.get(key));
    return {
      numberFormat: code?.toLowerCase() === "general" ? undefined : code,
      style: entries.length === 0 ? undefined : Object.fromEntries(entries),
      isDate: showsDay(code),
    };
  });
}
