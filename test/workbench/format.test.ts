import fc from "fast-check";
import { decode, encode, STORED_VERSION } from "../../src/workbench/storage/format";
import versionOne from "./stored-v1.json";

// Users' browsers hold workbooks like this one. Never edit it: add a file for each new version.
const text = JSON.stringify(versionOne);
const changed = (workbook: object) =>
  JSON.stringify({ ...versionOne, workbook: { ...versionOne.workbook, ...workbook } });
const [sheetId] = versionOne.workbook.sheetOrder;

test("version 1 is read, and what is written carries the present version", () => {
  const stored = decode(text);
  expect(stored).toEqual({ savedAt: versionOne.savedAt, workbook: versionOne.workbook });
  expect(JSON.parse(encode(stored))).toMatchObject({ version: STORED_VERSION });
  expect(decode(encode(stored))).toEqual(stored);
});

test("a newer version is told apart from damage", () => {
  const newer = JSON.stringify({ ...versionOne, version: STORED_VERSION + 1 });
  expect(decode(newer)).toEqual({ problem: "a newer release of Refix saved it" });
});

test.each([
  ["no version", JSON.stringify(versionOne.workbook)],
  ["no sheets", changed({ sheetOrder: [], sheets: {} })],
  ["a missing sheet", changed({ sheetOrder: ["other"] })],
  ["cells that are no table", changed({ sheets: { [sheetId]: { name: "Terms", cellData: { 0: "text" } } } })],
  ["null", "null"],
])("%s is damage", (_, damaged) => {
  expect(decode(damaged)).toEqual({ problem: "it is damaged" });
});

test("a text cut short anywhere is damage", () => {
  fc.assert(
    fc.property(fc.nat(text.length - 1), (length) => "problem" in decode(text.slice(0, length))),
    { seed: 1 },
  );
});
