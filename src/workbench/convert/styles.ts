import {
  BooleanNumber,
  BorderStyleTypes,
  ColorKit,
  HorizontalAlign,
  type IColorStyle,
  type IStyleData,
  type Nullable,
  VerticalAlign,
  WrapStrategy,
} from "@univerjs/presets";
import type { BorderSide, CellStyle, FileCell } from "../../files/workbook";

const HORIZONTAL = { left: HorizontalAlign.LEFT, center: HorizontalAlign.CENTER, right: HorizontalAlign.RIGHT };
const VERTICAL = { top: VerticalAlign.TOP, center: VerticalAlign.MIDDLE, bottom: VerticalAlign.BOTTOM };
const SIDES = { top: "t", right: "r", bottom: "b", left: "l" } as const;

function defined<T extends object>(properties: T): T {
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined)) as T;
}

function nameOf<Name extends string>(names: Record<Name, unknown>, code: unknown): Name | undefined {
  return (Object.keys(names) as Name[]).find((name) => names[name] === code);
}

function toHex(color: Nullable<IColorStyle>): string | undefined {
  return color?.rgb ? new ColorKit(color.rgb).toHexString().slice(0, 7).toUpperCase() : undefined;
}

export function toGridStyle({ style = {}, numberFormat }: FileCell): IStyleData {
  const borders = Object.entries(style.borders ?? {}).map(([side, rgb]) => [
    SIDES[side as BorderSide],
    { s: BorderStyleTypes.THIN, cl: { rgb } },
  ]);
  return defined({
    n: numberFormat ? { pattern: numberFormat } : undefined,
    bl: style.bold ? BooleanNumber.TRUE : undefined,
    it: style.italic ? BooleanNumber.TRUE : undefined,
    ul: style.underline ? { s: BooleanNumber.TRUE } : undefined,
    ff: style.fontName,
    fs: style.fontSize,
    cl: style.color ? { rgb: style.color } : undefined,
    bg: style.fill ? { rgb: style.fill } : undefined,
    ht: style.align && HORIZONTAL[style.align],
    vt: style.verticalAlign && VERTICAL[style.verticalAlign],
    tb: style.wrap ? WrapStrategy.WRAP : undefined,
    bd: borders.length > 0 ? Object.fromEntries(borders) : undefined,
  });
}

export function toFileStyle(style: IStyleData): CellStyle {
  const borders = Object.entries(SIDES).map(([side, key]) => [side, toHex(style.bd?.[key]?.cl)]);
  return defined({
    bold: style.bl ? true : undefined,
    italic: style.it ? true : undefined,
    underline: style.ul?.s ? true : undefined,
    fontName: style.ff ?? undefined,
    fontSize: style.fs,
    color: toHex(style.cl),
    fill: toHex(style.bg),
    align: nameOf(HORIZONTAL, style.ht),
    verticalAlign: nameOf(VERTICAL, style.vt),
    wrap: style.tb === WrapStrategy.WRAP ? true : undefined,
    borders: style.bd ? defined(Object.fromEntries(borders)) : undefined,
  });
}
