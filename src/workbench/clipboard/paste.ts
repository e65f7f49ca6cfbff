import { ISheetClipboardService, PREDEFINED_HOOK_NAME_PASTE } from "@univerjs/preset-sheets-core";
import {
  BaselineOffset,
  createDocumentModelWithStyle,
  type ICellData,
  type IStyleData,
  type ObjectMatrix,
} from "@univerjs/presets";
import type { FileCell } from "../../files/workbook";
import { constantCell, GENERAL_FORMAT } from "../grid/cells";
import type { Grid } from "../grid/create";
import { typeShownCells } from "../grid/typing";

/** The steps of a paste that read another program's text and HTML. Univer has no hook for them. */
interface Paster {
  _pastePlainText(text: string, pasteType: string, target: unknown): Promise<boolean>;
  _htmlToUSM: { convert(html: string): { cellMatrix: ObjectMatrix<ICellData> } };
}

const TEXT_FORMAT = /mso-number-format:\s*["']?\\?@/;
const PLACEHOLDER = /^cell (\d+)$/;

function shownText(cell: Element): string {
  const lines = [""];
  const walker = document.createTreeWalker(cell, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node.nodeName === "BR") lines.push("");
    else if (node instanceof Text && node.parentNode?.nodeName !== "STYLE") lines[lines.length - 1] += node.data;
  }
  // Excel wraps the lines of its HTML, even inside a cell.
  return lines
    .map((line) => line.replace(/\s*\n\s*|\u00a0/g, " "))
    .join("\n")
    .trim();
}

function textClasses(page: Document): string[] {
  const css = [...page.querySelectorAll("style")].map((style) => style.textContent).join("");
  return [...css.matchAll(/\.([\w-]+)\s*\{([^}]*)\}/g)].filter(([, , rule]) => TEXT_FORMAT.test(rule)).map((m) => m[1]);
}

function readCells(page: Document, elements: Element[]): FileCell[] {
  const classes = textClasses(page);
  const texts = elements.map(shownText);
  return typeShownCells(texts).map((typed, index) => {
    const element = elements[index];
    const text = texts[index];
    const isText =
      element.hasAttribute("x:str") ||
      TEXT_FORMAT.test(element.getAttribute("style") ?? "") ||
      classes.some((name) => element.classList.contains(name));
    // Where the source gives a number unrounded, that outranks what it shows.
    const exact = Number(element.getAttribute("x:num") || element.getAttribute("sdval") || NaN);
    if (Number.isFinite(exact) && typeof typed.value !== "boolean") return { ...typed, value: exact };
    if (isText) return { value: text };
    return /^=./.test(text) ? { formula: text } : typed;
  });
}

function toContent({ value = "", formula }: FileCell): ICellData {
  if (formula) return { v: formula };
  if (typeof value !== "string" || !value.startsWith("=")) return constantCell(value);
  // Only as rich text does a paste not take it for a formula.
  return { v: null, p: createDocumentModelWithStyle(value, { va: BaselineOffset.NORMAL }).getSnapshot() };
}

/** The grid lays out and styles a pasted table, with placeholders in its cells; the values are read here. */
export function readPastedCells({ services }: Grid): void {
  const paster = services.get(ISheetClipboardService) as unknown as Paster;
  const pasteText = paster._pastePlainText.bind(paster);
  // Only text that has a tab or a line end is made into a table.
  paster._pastePlainText = (text, pasteType, target) =>
    pasteText(
      pasteType === PREDEFINED_HOOK_NAME_PASTE.DEFAULT_PASTE ? text.replace(/\r?\n$|$/, "\n") : text,
      pasteType,
      target,
    );
  const converter = paster._htmlToUSM;
  const convert = converter.convert.bind(converter);
  converter.convert = (html) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    const elements = [...page.querySelectorAll("td, th")].filter((cell) => !cell.querySelector("table"));
    const cells = readCells(page, elements);
    elements.forEach((element, index) => (element.textContent = cells[index].value === "" ? "" : `cell ${index}`));
    const table = convert(page.documentElement.outerHTML);
    table.cellMatrix.forValue((_row, _column, pasted) => {
      const cell = cells[Number(PLACEHOLDER.exec(String(pasted.v))?.[1])];
      if (!cell) return;
      // With a format of its own, a value is not parsed again.
      const style = { ...(pasted.s as IStyleData), n: { pattern: cell.numberFormat ?? GENERAL_FORMAT } };
      Object.assign(pasted, toContent(cell), { s: style });
    });
    return table;
  };
}
