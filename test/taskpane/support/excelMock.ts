import { OfficeMockObject } from "office-addin-mock";
import { covers } from "../../../src/taskpane/addresses";
import { at } from "./memoryWorkbook";

/** Takes any call or assignment, and logs it by its path. */
function recorder(log: string[], path: string) {
  const show = (value) => (typeof value === "function" ? value.path : JSON.stringify(value));
  return new Proxy(() => undefined, {
    get: (_, key: string) => (key === "path" ? path : key === "items" ? [] : recorder(log, `${path}.${key}`)),
    set: (_, key: string, value) => Boolean(log.push(`${path}.${key} = ${show(value)}`)),
    apply: (_, __, values) => {
      log.push(`${path}(${values.map(show).join(", ")})`);
      return recorder(log, log.at(-1));
    },
  });
}

/**
 * Excel as Microsoft documents it, made of office-addin-mock's objects: a property cannot be read until it has been
 * loaded and synced, an entry is read as if typed, and a batch fails during a cell edit.
 */
export class ExcelMock {
  cells = new Map();
  sheets = [{ name: "Sheet1", protected: false, names: [], used: undefined }];
  names = [];
  tables = [];
  spills = [];
  selected = [at("A1")];
  serialOf2000 = 36526;
  columnWidth = 48;
  isEditing = false;
  /** The sync, counted from 1 in each batch, that fails. */
  failingSync = 0;
  readonly handlers = new Map();
  readonly log: string[] = [];
  private objects = [];

  constructor() {
    const onVisibilityModeChanged = async (handler) => {
      this.handlers.set("onVisibilityModeChanged", handler);
      return async () => this.handlers.delete("onVisibilityModeChanged");
    };
    const Office = { addin: { onVisibilityModeChanged }, VisibilityMode: { hidden: "Hidden", taskpane: "Taskpane" } };
    Object.assign(globalThis, { Office, Excel: { run: (...args) => args.at(-1)(this.context(args.at(-2))) } });
  }

  /** `entry` as typed in the cell, and for a formula its result. */
  enter(cell, entry, result = 0) {
    const key = this.key(typeof cell === "string" ? at(cell) : cell);
    const { numberFormat = "General" } = this.cells.get(key) ?? {};
    const text = typeof entry === "string" ? entry : "";
    const constant = text.startsWith("'") ? text.slice(1) : /^\d+$/.test(text) ? Number(text) : entry;
    const content = /^[=+-]/.test(text) ? { formula: text, value: result } : { value: constant };
    this.cells.set(key, { ...content, numberFormat });
  }

  private key({ sheet, row, column }) {
    return `${sheet}|${row}|${column}`;
  }

  private mock(data) {
    this.objects.push(new OfficeMockObject(data, "Excel" as never));
    return this.objects.at(-1);
  }

  private collection(items, methods = {}) {
    const collection = { items: undefined, ...methods };
    const load = (properties) => {
      const names = [properties].flat().flatMap((list) => list.split(","));
      items.forEach((item) => item.load(names.map((name) => name.replace("items/", ""))));
      this.objects.push({ sync: () => (collection.items = items) });
      return collection;
    };
    return Object.assign(collection, { load });
  }

  private orNull(object) {
    return (
      object ?? {
        isNullObject: true,
        load() {
          return this;
        },
      }
    );
  }

  private context(options) {
    let syncs = 0;
    const event = (name) => ({
      add: (handler) => this.handlers.set(name, handler) && { remove: () => this.handlers.delete(name) },
    });
    const events = ["onSelectionChanged", "onActivated", "onChanged", "onCalculated"].map((name) => [
      name,
      event(name),
    ]);
    const workbook = {
      worksheets: this.collection(
        this.sheets.map(({ name }) => this.sheet(name)),
        {
          getItem: (name) => this.sheet(name),
          getActiveWorksheet: () => this.sheet(this.selected[0].sheet),
          add: (name) => recorder(this.log, name),
          ...Object.fromEntries(events),
        },
      ),
      names: this.collection(this.names.map((name) => this.mock(name))),
      tables: this.collection(this.tables.map((table) => this.table(table))),
      functions: { date: () => this.mock({ value: this.serialOf2000 }) },
      getActiveCell: () => this.range({ ...this.selected.at(-1), rows: 1, columns: 1 }),
      getSelectedRanges: () => ({ areas: this.collection(this.selected.map((area) => this.range(area))) }),
    };
    const sync = async () => {
      const fail = (code) => Promise.reject(Object.assign(new Error(`A ${code} happened.`), { code }));
      if (this.isEditing && !options?.delayForCellEdit) return fail("InvalidOperationInCellEditMode");
      if (++syncs === this.failingSync) return fail("GeneralException");
      await Promise.all(this.objects.map((object) => object.sync()));
      // The mock's own sync does not wait for its properties.
      await new Promise((resolve) => setImmediate(resolve));
    };
    return { workbook, sync };
  }

  private sheet(name) {
    const sheet = this.sheets.find((each) => each.name === name);
    if (!sheet) throw Object.assign(new Error("The requested resource doesn't exist."), { code: "ItemNotFound" });
    const formulaCells = () =>
      [...this.cells].flatMap(([key, { formula }]) => {
        const [owner, row, column] = key.split("|");
        return formula && owner === name
          ? this.range({ sheet: name, row: +row, column: +column, rows: 1, columns: 1 })
          : [];
      });
    const getSpecialCellsOrNullObject = () => {
      if (sheet.protected) throw Object.assign(new Error("The sheet is protected."), { code: "AccessDenied" });
      const blocks = formulaCells();
      return this.orNull(
        blocks.length
          ? Object.assign(this.mock({ areaCount: blocks.length }), { areas: this.collection(blocks) })
          : undefined,
      );
    };
    return Object.assign(this.mock({ name, protection: { protected: sheet.protected } }), {
      names: this.collection(sheet.names.map((each) => this.mock(each))),
      getRangeByIndexes: (row, column, rows, columns) => this.range({ sheet: name, row, column, rows, columns }),
      getUsedRangeOrNullObject: () => this.orNull(sheet.used && this.range(sheet.used)),
      getRange: () => ({ getSpecialCellsOrNullObject }),
      delete: () => (this.sheets = this.sheets.filter((each) => each !== sheet)),
    });
  }

  private table({ area, columns, ...properties }) {
    return Object.assign(this.mock(properties), {
      worksheet: this.sheet(area.sheet),
      columns: this.collection(columns.map((name) => this.mock({ name }))),
      getRange: () => this.range(area),
    });
  }

  private range(area) {
    const { sheet, row, column, rows, columns } = area;
    const matrix = (pick) =>
      Array.from({ length: rows }, (_, down) =>
        Array.from({ length: columns }, (_, across) =>
          pick(this.cells.get(this.key({ sheet, row: row + down, column: column + across })) ?? {}),
        ),
      );
    const typeOf = (value) =>
      String(value).startsWith("#")
        ? "Error"
        : { number: "Double", string: "String", boolean: "Boolean", undefined: "Empty" }[typeof value];
    const spill = this.spills.find((each) => covers(each, area));
    const isAnchor = spill?.row === row && spill.column === column;
    const range = this.mock({
      rowIndex: row,
      columnIndex: column,
      rowCount: rows,
      columnCount: columns,
      values: matrix(({ value = "" }) => value),
      valueTypes: matrix(({ value }) => typeOf(value)),
      formulas: matrix(({ formula, value = "" }) => formula ?? value),
      numberFormat: matrix(({ numberFormat = "General" }) => numberFormat),
      format: { columnWidth: this.columnWidth },
      getSpillParentOrNullObject: () =>
        this.orNull(spill && !isAnchor ? this.range({ ...spill, rows: 1, columns: 1 }) : undefined),
      getSpillingToRangeOrNullObject: () => this.orNull(isAnchor ? this.range(spill) : undefined),
      clear: (what) => what === "Contents" && this.enter(area, undefined),
    });
    this.objects.push({
      sync: () => typeof range.format.columnWidth === "number" && (this.columnWidth = range.format.columnWidth),
    });
    return new Proxy(range, {
      get: (target, key) => (typeof target[key] === "function" ? target[key].bind(target) : target[key]),
      set: (_, key, [[entry]]) => {
        if (key === "numberFormat")
          this.cells.set(this.key(area), { ...this.cells.get(this.key(area)), numberFormat: entry });
        // A null in a matrix leaves its cell as it is.
        else if (entry !== null) this.enter(area, entry);
        return true;
      },
    });
  }
}
