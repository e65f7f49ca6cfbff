import { strToU8, zipSync } from "fflate";
import { RefixError } from "../../contract/errors";
import type { FileSheet, FileWorkbook } from "../workbook";
import { toStoredFormula } from "./formulas";
import { setAside, SIDE_NAMESPACE } from "./sidePart";
import { storedValue, writeSheet } from "./writeSheet";
import { StyleSheet } from "./writeStyles";
import { escapeText, listTag, MAIN_NAMESPACE, tag } from "./xml";

const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006";
const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const MEDIA = "application/vnd.openxmlformats-";
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SIDE_PART_ID = "{6F0B7C52-3A41-4E0D-9B57-52EF1C0B1D01}";

interface Part {
  readonly path: string;
  readonly xml: string;
  /** Where it is not plain XML. */
  readonly mediaType?: string;
}

function checkSheetNames(sheets: readonly FileSheet[]): void {
  if (sheets.length === 0) throw new RefixError("A workbook needs at least one sheet.");
  const seen = new Set<string>();
  for (const { name } of sheets) {
    if (!/^(?!')[^\\/?*[\]:]{1,31}(?<!')$/.test(name) || seen.has(name.toLowerCase())) {
      throw new RefixError(
        `Rename the sheet "${name}": Excel needs a unique name of 1 to 31 characters, without \\ / ? * [ ] or :.`,
      );
    }
    seen.add(name.toLowerCase());
  }
}

function relationships(path: string, links: [kind: string, target: string][]): Part {
  const entries = links.map(([kind, Target], index) =>
    tag("Relationship", { Id: `rId${index + 1}`, Type: `${OFFICE}/relationships/${kind}`, Target }),
  );
  return { path, xml: tag("Relationships", { xmlns: `${PACKAGE}/relationships` }, entries) };
}

function spreadsheetPart(path: string, kind: string, xml: string): Part {
  return { path: `xl/${path}`, xml, mediaType: `${MEDIA}officedocument.spreadsheetml.${kind}+xml` };
}

function workbookXml({ sheets, names = [] }: FileWorkbook): string {
  const activeTab = sheets.findIndex(({ hidden }) => !hidden);
  const tabs = sheets.map(({ name, hidden }, index) => {
    const state = hidden && activeTab >= 0 ? "hidden" : undefined;
    return tag("sheet", { name, sheetId: index + 1, state, "r:id": `rId${index + 1}` });
  });
  const definitions = names.map(({ name, refersTo, sheet }) => {
    const owner = sheets.findIndex((each) => each.name === sheet);
    const stored = toStoredFormula(`=${refersTo}`) ?? refersTo;
    return tag("definedName", { name, localSheetId: owner < 0 ? undefined : owner }, escapeText(stored));
  });
  return tag("workbook", { xmlns: MAIN_NAMESPACE, "xmlns:r": `${OFFICE}/relationships` }, [
    tag("workbookPr"),
    tag("bookViews", {}, tag("workbookView", { activeTab: Math.max(activeTab, 0) })),
    tag("sheets", {}, tabs),
    listTag("definedNames", definitions),
  ]);
}

/** Registered as Office registers custom XML, so that it is carried along when another program saves the file. */
function sideParts(xml: string): Part[] {
  const schemas = tag("ds:schemaRefs", {}, tag("ds:schemaRef", { "ds:uri": SIDE_NAMESPACE }));
  return [
    { path: "customXml/item1.xml", xml },
    {
      path: "customXml/itemProps1.xml",
      xml: tag("ds:datastoreItem", { "ds:itemID": SIDE_PART_ID, "xmlns:ds": `${OFFICE}/customXml` }, schemas),
      mediaType: `${MEDIA}officedocument.customXmlProperties+xml`,
    },
    relationships("customXml/_rels/item1.xml.rels", [["customXmlProps", "itemProps1.xml"]]),
  ];
}

function contentTypes(parts: Part[]): Part {
  const types = [
    tag("Default", { Extension: "rels", ContentType: `${MEDIA}package.relationships+xml` }),
    tag("Default", { Extension: "xml", ContentType: "application/xml" }),
    ...parts.map(({ path, mediaType }) =>
      mediaType ? tag("Override", { PartName: `/${path}`, ContentType: mediaType }) : "",
    ),
  ];
  return { path: "[Content_Types].xml", xml: tag("Types", { xmlns: `${PACKAGE}/content-types` }, types) };
}

/** Every spreadsheet shows the saved values. CB formulas come back through `readWorkbook` alone. */
export function writeXlsx(workbook: FileWorkbook): Uint8Array {
  checkSheetNames(workbook.sheets);
  const storable = workbook.sheets.map((sheet) => ({
    ...sheet,
    rows: sheet.rows.map((cells) => cells?.map((cell) => cell && storedValue(cell))),
  }));
  const { sheets, part } = setAside({ ...workbook, sheets: storable });
  const styles = new StyleSheet();
  const sheetPath = (index: number): string => `worksheets/sheet${index + 1}.xml`;
  const links = sheets.map((_, index): [string, string] => ["worksheet", sheetPath(index)]);
  links.push(["styles", "styles.xml"]);
  if (part !== undefined) links.push(["customXml", "../customXml/item1.xml"]);
  const parts = [
    relationships("_rels/.rels", [["officeDocument", "xl/workbook.xml"]]),
    spreadsheetPart("workbook.xml", "sheet.main", workbookXml(workbook)),
    relationships("xl/_rels/workbook.xml.rels", links),
    ...sheets.map((sheet, index) => spreadsheetPart(sheetPath(index), "worksheet", writeSheet(sheet, styles))),
    spreadsheetPart("styles.xml", "styles", styles.toXml()),
    ...(part === undefined ? [] : sideParts(part)),
  ];
  return zipSync(
    Object.fromEntries([contentTypes(parts), ...parts].map(({ path, xml }) => [path, strToU8(DECLARATION + xml)])),
  );
}
