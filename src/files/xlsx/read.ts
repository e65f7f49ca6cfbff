import { RefixError } from "../../contract/errors";
import type { DefinedName, OpenedWorkbook } from "../workbook";
import { Archive } from "./archive";
import { fromStoredFormula } from "./formulas";
import { readSheet, readText, type SheetContext } from "./readSheet";
import { readFormats } from "./readStyles";
import { restore, SIDE_NAMESPACE } from "./sidePart";
import { find, findAll, isTrue, type XmlElement } from "./xml";

const DAYS_FROM_1900_TO_1904 = 1462;

export interface XlsxFile extends OpenedWorkbook {
  /** What was added to each cell formatted as a date. */
  readonly dateShift: number;
}

function readNames(workbook: XmlElement | undefined): DefinedName[] {
  const sheets = findAll(workbook, "sheets", "sheet");
  return findAll(workbook, "definedNames", "definedName").flatMap(({ attributes, text }) => {
    const { name = "", localSheetId, hidden } = attributes;
    if (name.startsWith("_xl") || isTrue(hidden)) return [];
    const sheet = sheets[Number(localSheetId)]?.attributes.name;
    return [{ name, refersTo: fromStoredFormula(text).slice(1), ...(sheet === undefined ? {} : { sheet }) }];
  });
}

function readArchive(archive: Archive): XlsxFile {
  const main = archive.relationships("").find(({ kind }) => kind === "officeDocument");
  const workbook = main && archive.root(main.path);
  if (!main || workbook?.name !== "workbook") {
    throw new RefixError("this is a zip file, but not an xlsx workbook. Unpack it, or save the book as xlsx.");
  }
  const links = archive.relationships(main.path);
  const linked = (kind: string): XmlElement | undefined => {
    const link = links.find((each) => each.kind === kind);
    return link && archive.root(link.path);
  };
  const context: SheetContext = {
    strings: findAll(linked("sharedStrings"), "si").map(readText),
    formats: readFormats(linked("styles"), linked("theme")),
    dateShift: isTrue(find(workbook, "workbookPr")?.attributes.date1904) ? DAYS_FROM_1900_TO_1904 : 0,
  };
  const notes: string[] = [];
  const sheets = findAll(workbook, "sheets", "sheet").flatMap(
    ({ attributes: { name = "", id, state = "visible" } }) => {
      const link = links.find((each) => each.id === id);
      if (link?.kind !== "worksheet") {
        notes.push(`sheet "${name}" is a chart or macro sheet, and was left out.`);
        return [];
      }
      return [{ ...readSheet(name, archive.text(link.path), context), hidden: state !== "visible" || undefined }];
    },
  );
  const opened = { sheets, names: readNames(workbook), notes };
  const side = links.find(
    ({ kind, path }) => kind === "customXml" && archive.text(path).includes(`"${SIDE_NAMESPACE}"`),
  );
  const part = side && archive.root(side.path);
  return { ...(part?.name === "refix" ? restore(opened, part) : opened), dateShift: context.dateShift };
}

export function readXlsx(bytes: Uint8Array): XlsxFile {
  try {
    return readArchive(new Archive(bytes));
  } catch (error) {
    if (error instanceof RefixError) throw error;
    const cause = error instanceof Error ? error.message.slice(0, 80) : String(error);
    throw new RefixError(`the workbook is damaged or incomplete (${cause}). Save or download it again.`);
  }
}
