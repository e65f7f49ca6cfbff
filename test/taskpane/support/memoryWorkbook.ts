import { parseA1Ref } from "@borgar/fx";
import { covers, rectangleOf } from "../../../src/taskpane/addresses";
import type { Area, Workbook } from "../../../src/taskpane/workbook";
import { calculate } from "./calculate";

const keyOf = ({ sheet, row, column }) => JSON.stringify([sheet, row, column]);
const addressOf = (key) => {
  const [sheet, row, column] = JSON.parse(key);
  return { sheet, row, column };
};

/** "B2:C3" on the first sheet, or "'Other sheet'!B2". */
export function at(text: string): Area {
  const sheet = parseA1Ref(text).context[0] ?? "Sheet1";
  return { sheet, ...rectangleOf(text.replace(/^.*!/, "")) };
}

/** A spreadsheet in memory, with Excel's ways of refusing. */
export class MemoryWorkbook implements Workbook {
  sheets = ["Sheet1"];
  names = [];
  tables = [];
  protectedSheets = [];
  uses1904Dates = false;
  isEditing = false;
  /** How a blank reaches a function. */
  blank = null;
  /** Called before each cell is written. */
  beforeEdit = (edit): unknown => edit;
  /** Called before each read. */
  beforeRead = async (areas): Promise<unknown> => areas;
  readonly widths = new Map();
  private readonly cells = new Map();
  private results = new Map();
  private spills: Area[] = [];
  private selected = at("A1");
  private readonly listeners = new Set<() => void>();

  /** As if typed: a string that starts with "=" is a formula. */
  async type(blocks: Record<string, unknown>) {
    for (const [corner, content] of Object.entries(blocks)) {
      const { sheet, row, column } = at(corner);
      if (!this.sheets.includes(sheet)) this.sheets.push(sheet);
      (Array.isArray(content) ? content : [[content]]).forEach((line, down) =>
        line.forEach((entry, across) => {
          const address = { sheet, row: row + down, column: column + across };
          this.store(String(entry).startsWith("=") ? { address, formula: entry } : { address, value: entry });
        }),
      );
    }
    await this.recalculate();
    return this;
  }

  select(range: string) {
    this.selected = at(range);
    this.listeners.forEach((listener) => listener());
  }

  cell(name: string) {
    return this.state(at(name));
  }

  values(range: string) {
    return this.states(at(range)).map((line) => line.map(({ value }) => value));
  }

  /** All that was typed or written, to compare before and after. */
  content() {
    const widths = [...this.widths].filter(([, pixels]) => pixels !== 64);
    return Object.fromEntries([...this.cells, ...widths]);
  }

  valueAt(sheet, row, column) {
    const key = keyOf({ sheet, row, column });
    return this.results.get(key) ?? this.cells.get(key)?.value ?? null;
  }

  async outline() {
    this.refuseWhileEditing();
    const filled = [...this.cells.keys(), ...this.results.keys()].map(addressOf);
    const sheets = this.sheets.map((name) => {
      const own = filled.filter(({ sheet, row, column }) => sheet === name && this.valueAt(name, row, column) !== null);
      const end = (axis) => Math.max(...own.map((cell) => cell[axis] + 1));
      const used = own.length ? { row: 0, column: 0, rows: end("row"), columns: end("column") } : undefined;
      return { name, used, isProtected: this.protectedSheets.includes(name) };
    });
    return { sheets, names: this.names, tables: this.tables, uses1904Dates: this.uses1904Dates };
  }

  async selection() {
    this.refuseWhileEditing();
    const { sheet, row, column } = this.selected;
    return { active: { sheet, row, column }, area: this.selected };
  }

  async read(areas) {
    this.refuseWhileEditing();
    await this.beforeRead(areas);
    return areas.map((area) => this.states(area));
  }

  async spillAround(cell) {
    return this.spills.find((spill) => covers(spill, cell));
  }

  async pricingFormulas() {
    const calls = [...this.cells].filter(([, { formula }]) => /CB\./i.test(formula ?? ""));
    return calls.map(([key, { formula }]) => ({ address: addressOf(key), formula }));
  }

  async write(edits) {
    try {
      for (const edit of edits) {
        this.beforeEdit(edit);
        this.refuseWhileEditing();
        this.store(edit);
      }
    } finally {
      await this.recalculate();
    }
  }

  async resizeColumn({ sheet, column }, pixels) {
    const before = this.widths.get(`${sheet} ${column}`) ?? 64;
    this.widths.set(`${sheet} ${column}`, pixels);
    return before;
  }

  async addSheet({ name: sheet, cells, selected }) {
    this.refuseWhileEditing();
    this.sheets.push(sheet);
    for (const { row, column, value, formula } of cells)
      this.store({ address: { sheet, row, column }, value, formula });
    this.selected = { sheet, ...selected, rows: 1, columns: 1 };
    await this.recalculate();
  }

  async removeSheet(name) {
    this.sheets = this.sheets.filter((sheet) => sheet !== name);
    for (const key of this.cells.keys()) if (addressOf(key).sheet === name) this.cells.delete(key);
    this.selected = at("A1");
    await this.recalculate();
  }

  subscribe(listener) {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  private states({ sheet, row, column, rows, columns }) {
    return Array.from({ length: rows }, (_, down) =>
      Array.from({ length: columns }, (_, across) => this.state({ sheet, row: row + down, column: column + across })),
    );
  }

  private state(address) {
    const { formula, numberFormat = "General" } = this.cells.get(keyOf(address)) ?? {};
    return { value: this.valueAt(address.sheet, address.row, address.column), formula, numberFormat };
  }

  private store(edit) {
    const { address, value = null, formula, numberFormat = this.state(address).numberFormat } = edit;
    if (value === null && !formula && numberFormat === "General") this.cells.delete(keyOf(address));
    else this.cells.set(keyOf(address), { value, formula, numberFormat });
  }

  /** Passes over every formula until nothing moves. */
  private async recalculate() {
    for (let before = "", pass = 0; pass < 5 && before !== JSON.stringify([...this.results]); pass++) {
      before = JSON.stringify([...this.results]);
      const [results, spills] = [new Map(), []];
      for (const [key, { formula }] of this.cells) {
        if (!formula) continue;
        const { sheet, row, column } = addressOf(key);
        const matrix = await calculate(formula, sheet, this);
        const spill = { sheet, row, column, rows: matrix.length, columns: matrix[0].length };
        const isBlocked = [...this.cells.keys()].some((other) => other !== key && covers(spill, addressOf(other)));
        if (!isBlocked && spill.rows * spill.columns > 1) spills.push(spill);
        (isBlocked ? [[{ error: "#SPILL!" }]] : matrix).forEach((line, down) =>
          line.forEach((value, across) =>
            results.set(keyOf({ sheet, row: row + down, column: column + across }), value),
          ),
        );
      }
      [this.results, this.spills] = [results, spills];
    }
    this.listeners.forEach((listener) => listener());
  }

  private refuseWhileEditing() {
    if (this.isEditing) throw new Error("A cell is being edited. Press Enter or Esc, then try again.");
  }
}
