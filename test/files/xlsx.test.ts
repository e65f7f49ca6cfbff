import ExcelJS from "exceljs";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readWorkbook, writeXlsx } from "../../src/files";
import { fromStoredFormula, toStoredFormula } from "../../src/files/xlsx/formulas";

const open = (bytes) => readWorkbook(bytes, "book.xlsx");
const SHEET = "xl/worksheets/sheet1.xml";

function edited(bytes, path, edit) {
  const parts = unzipSync(bytes);
  return zipSync({ ...parts, [path]: strToU8(edit(strFromU8(parts[path]))) });
}

async function fromExcelJs(fill) {
  const workbook = new ExcelJS.Workbook();
  fill(workbook.addWorksheet("Bonds"), workbook);
  return open(new Uint8Array(await workbook.xlsx.writeBuffer()));
}

const style = {
  bold: true,
  color: "#FFFFFF",
  fill: "#1F3864",
  align: "center",
  wrap: true,
  fontSize: 14,
  borders: { bottom: "#808080" },
};
const DESK = {
  sheets: [
    {
      name: "Desk & <co>",
      rows: [
        [{ value: "Title", style }],
        undefined,
        [{ value: "00123" }, { value: 0.35, numberFormat: "0.0%" }, { value: true }, { value: "=1+1" }],
        [
          { value: 104.25, formula: '=CB.PRICE(A3:B3,,"a<b")' },
          { value: 0.7, formula: "=B3*2" },
        ],
        [{ value: "ID", formula: "=CB.BOOK(A3:B3)", spill: { rows: 2, columns: 2 } }, { value: "Price" }],
        [{ value: "A" }, { value: "#N/A", isError: true }],
        [{ value: 1, formula: "=SEQUENCE(1,2)", spill: { rows: 1, columns: 2 } }, { value: 2 }],
      ],
      columnWidths: [140, 63],
      rowHeights: [40],
      merges: [{ top: 0, left: 0, bottom: 0, right: 3 }],
      frozen: { rows: 1, columns: 0 },
      hideGridlines: true,
    },
    { name: "Empty", rows: [], hidden: true },
  ],
  names: [
    { name: "Terms", refersTo: "'Desk & <co>'!$A$3:$B$3" },
    { name: "Local", refersTo: "Empty!$A$1", sheet: "Empty" },
  ],
  attachment: '{"charts":["<&>"]}',
};

describe("saving", () => {
  test("a workbook reopens with its formulas, formats, layout and names", () => {
    const [desk, empty] = DESK.sheets;
    const sheets = [desk, { ...empty, columnWidths: [], rowHeights: [], merges: [] }];
    expect(open(writeXlsx(DESK))).toEqual({ ...DESK, sheets, notes: [] });
  });

  test("another program sees values in place of CB formulas, spills included, and keeps ordinary formulas", async () => {
    const sheet = (await new ExcelJS.Workbook().xlsx.load(Buffer.from(writeXlsx(DESK)))).worksheets[0];
    const values = (...addresses) => addresses.map((address) => sheet.getCell(address).value);
    expect(values("A3", "D3", "A4", "A5", "B5", "A6", "B6")).toEqual([
      "00123",
      "=1+1",
      104.25,
      "ID",
      "Price",
      "A",
      { error: "#N/A" },
    ]);
    expect(values("B4", "A7")).toMatchObject([
      { formula: "B3*2", result: 0.7 },
      { formula: "_xlfn.SEQUENCE(1,2)", ref: "A7:B7" },
    ]);
    expect(sheet.getCell("A1")).toMatchObject({ font: { bold: true }, fill: { fgColor: { argb: "FF1F3864" } } });
    expect(sheet.getCell("B3").numFmt).toBe("0.0%");
  });

  test("CB formulas come back after an input was changed elsewhere, but not over a cell that was typed in", () => {
    const changed = (from, to) =>
      open(edited(writeXlsx(DESK), SHEET, (xml) => xml.replace(from, to))).sheets[0].rows[3][0];
    expect(changed("<v>0.35</v>", "<v>0.4</v>").formula).toMatch("CB.PRICE");
    expect(changed("<v>104.25</v>", "<v>99</v>")).toEqual({ value: 99 });
  });

  test.each([
    [SHEET, /r="([A-Z]?)3"/g, 'r="$12"', "another program has added, moved or cleared cells"],
    ["customXml/item1.xml", 'version="1" ', 'version="2" ', "a newer version"],
  ])("formulas that may no longer fit stay values, and that is reported", (path, from, to, cause) => {
    const { sheets, notes } = open(edited(writeXlsx(DESK), path, (xml) => xml.replace(from, to)));
    expect(sheets[0].rows[3][0]).toEqual({ value: 104.25 });
    expect(notes).toEqual([expect.stringContaining(cause)]);
  });

  test("any text and any finite number come back exactly", () => {
    const awkward = fc.string({
      unit: fc.constantFrom("_x000D_", "\r", "\n", " ", "&amp;", "<row ", "\0", "\ud800", "]]>"),
    });
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const value = fc.oneof(fc.string({ unit: "binary" }), awkward, number);
    const comesBack = (values) => {
      const rows = [values.map((each) => ({ value: each }))];
      expect(open(writeXlsx({ sheets: [{ name: "A", rows }] })).sheets[0].rows).toEqual(rows);
    };
    fc.assert(fc.property(fc.array(value, { minLength: 1 }), comesBack), { seed: 3, numRuns: 100 });
  });

  test("a sheet name that Excel would refuse is refused here", () => {
    expect(() => writeXlsx({ sheets: [{ name: "a/b", rows: [] }] })).toThrow('Rename the sheet "a/b"');
  });
});

describe("opening what others saved", () => {
  test("rich text, hyperlinks, cached results, shared formulas and errors", async () => {
    const { sheets } = await fromExcelJs((sheet) => {
      sheet.addRow([
        { richText: [{ text: "Stock " }, { text: "price", font: { bold: true } }] },
        { text: "Acme", hyperlink: "#A1" },
        { error: "#N/A" },
      ]);
      sheet.fillFormula("A2:A3", "B2*$C$1", [4, 6]);
    });
    expect(sheets[0].rows).toEqual([
      [{ value: "Stock price" }, { value: "Acme" }, { value: "#N/A", isError: true }],
      [{ value: 4, formula: "=B2*$C$1" }],
      [{ value: 6, formula: "=B3*$C$1" }],
    ]);
  });

  test.each([false, true])("a date is the same day with date1904 %s", async (date1904) => {
    const { sheets } = await fromExcelJs((sheet, workbook) => {
      workbook.properties.date1904 = date1904;
      sheet.addRow([new Date(Date.UTC(2027, 2, 15)), 45000]);
    });
    expect(sheets[0].rows[0].map(({ value }) => value)).toEqual([46461, 45000]);
  });

  test("namespace prefixes, cells without addresses, ISO dates and phonetic guides", () => {
    const xml = `<x:worksheet xmlns:x="urn:x"><x:sheetData>
      <x:row><x:c t="d"><x:v>2027-03-15T00:00:00</x:v></x:c>
      <x:c t="inlineStr"><x:is><x:t>日本&#x26;</x:t><x:rPh><x:t>ニホン</x:t></x:rPh></x:is></x:c></x:row>
      </x:sheetData></x:worksheet>`;
    expect(open(edited(writeXlsx(DESK), SHEET, () => xml)).sheets[0].rows).toEqual([
      [{ value: 46461 }, { value: "日本&" }],
    ]);
  });

  test("damage is reported, never read as a shorter book", () => {
    const bytes = writeXlsx(DESK);
    expect(() => open(bytes.subarray(0, bytes.length / 2))).toThrow("book.xlsx: the workbook is damaged");
    for (const end of ['<row r="5"', '<c r="B4"', "<sheetData>"]) {
      expect(() => open(edited(bytes, SHEET, (xml) => xml.slice(0, xml.indexOf(end))))).toThrow("damaged");
    }
    expect(() => open(zipSync({ "book.csv": strToU8("ID") }))).toThrow("a zip file, but not an xlsx");
    expect(() => open(zipSync({ mimetype: strToU8("ods") }))).toThrow("Save it as xlsx");
  });
});

describe("formulas", () => {
  test.each([
    ['_xldudf_CB_PRICE(A1,"_xldudf_CB_X")', '=CB.PRICE(A1,"_xldudf_CB_X")'],
    ["[2]!_xldudf_CB_DELTA(_xlfn.ANCHORARRAY('a b'!A1))", "=CB.DELTA('a b'!A1#)"],
    ["_xlfn._xlws.SORT(_xlfn.LET(_xlpm.x,A1:A2,_xlpm.x))", "=SORT(LET(x,A1:A2,x))"],
  ])("%s is read as typed", (stored, typed) => expect(fromStoredFormula(stored)).toBe(typed));

  test("newer functions get their prefix", () => {
    expect(toStoredFormula('=xlookup("CB.PRICE(",A:A,B:B)+STDEV.S(C1:C9)')).toBe(
      '_xlfn.XLOOKUP("CB.PRICE(",A:A,B:B)+_xlfn.STDEV.S(C1:C9)',
    );
  });

  test.each(["=1+cb.price(A1)", "=SUM(A1#)", "=SUM(A1", "=1+", '="a', "="])(
    "%s is kept from other programs",
    (formula) => {
      expect(toStoredFormula(formula)).toBeUndefined();
    },
  );
});
