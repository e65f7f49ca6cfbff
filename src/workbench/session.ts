import type { FWorkbook } from "@univerjs/preset-sheets-core";
import type { IWorkbookData } from "@univerjs/presets";
import { BehaviorSubject } from "rxjs";
import { readWorkbook, writeXlsx } from "../files";
import { exampleWorkbook } from "./convert/fromExample";
import { toGridSheet, toGridWorkbook } from "./convert/fromFile";
import { toFileWorkbook } from "./convert/toFile";
import type { Recalculation } from "./formulas/recalculation";
import type { Grid } from "./grid/create";
import { onEdit } from "./grid/events";
import { showSnapshot, takeSnapshot } from "./grid/snapshot";
import { download } from "./shell/download";
import { Notices } from "./shell/notices";
import { Autosave, keyOfThisTab } from "./storage/autosave";
import { unreadableNotice } from "./storage/reports";
import { isReadable, type Kept, listKept, type Readable } from "./storage/store";

const DISCARD_QUESTION =
  "This workbook has changes that the browser could not keep. Discard them?\n\nChoose Cancel, then Save as xlsx, to keep them.";

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The workbook that is open, and the ways to keep it, leave it and open another. */
export class Session {
  readonly open = new BehaviorSubject<FWorkbook | undefined>(undefined);
  readonly notices = new Notices();
  readonly autosave = new Autosave(() => takeSnapshot(this.workbook));

  constructor(
    private readonly grid: Grid,
    readonly recalculation: Recalculation,
  ) {
    onEdit(grid, () => this.autosave.noteEdit());
    window.addEventListener("beforeunload", (event) => {
      if (!this.autosave.flush() || this.open.value?.isCellEditing()) event.preventDefault();
    });
    // A tab that is discarded, or closed on a phone, gets no beforeunload.
    document.addEventListener("visibilitychange", () => this.autosave.flush());
  }

  /** Opens this tab's last workbook, else the one saved last, else the examples. */
  start(): void {
    const all = this.kept();
    for (const kept of all) {
      if (!isReadable(kept)) this.notices.show(kept.key, unreadableNotice(kept, kept.problem));
    }
    const readable = all.filter(isReadable);
    const last = readable.find(({ key }) => key === keyOfThisTab()) ?? readable.at(0);
    if (last) this.showKept(last);
    else this.show(exampleWorkbook());
  }

  kept(): Kept[] {
    return listKept(() => localStorage);
  }

  deleteKept(key: string): void {
    localStorage.removeItem(key);
    this.notices.clear(key);
    this.autosave.flush();
  }

  async openKept(key: string): Promise<void> {
    if (!(await this.mayLeave())) return;
    const kept = this.kept().find((each) => each.key === key);
    if (kept && isReadable(kept)) this.showKept(kept);
  }

  async openExamples(): Promise<void> {
    if (await this.mayLeave()) this.showNew(exampleWorkbook(), []);
  }

  /** An xlsx file opens as a workbook of its own. A CSV file, which is one table of a book, is added as a sheet. */
  async openFile(file: File): Promise<void> {
    this.notices.clear("file");
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const opened = readWorkbook(bytes, file.name);
      // Only xlsx has a list of names.
      if (opened.names) {
        const snapshot = toGridWorkbook(file.name.replace(/\.\w+$/, ""), opened);
        if (await this.mayLeave()) this.showNew(snapshot, opened.notes);
      } else {
        await this.finishEditing();
        for (const sheet of opened.sheets) {
          this.workbook.insertSheet(this.workbook.getWorkbook().uniqueSheetName(sheet.name), {
            sheet: toGridSheet(sheet),
          });
        }
        this.tell(opened.notes);
      }
    } catch (error) {
      this.notices.show("file", { intent: "error", text: `Nothing was opened. ${messageOf(error)}` });
    }
  }

  /** Waits for every price, so that the file holds no busy cell. */
  async saveFile(): Promise<void> {
    try {
      await this.finishEditing();
      const workbook = this.workbook;
      await this.recalculation.settle();
      if (workbook !== this.workbook) throw new Error("Another workbook was opened while its prices were on the way.");
      download(`${workbook.getName()}.xlsx`, writeXlsx(toFileWorkbook(workbook)) as Uint8Array<ArrayBuffer>);
    } catch (error) {
      this.notices.show("file", { intent: "error", text: `The workbook was not saved as xlsx. ${messageOf(error)}` });
    }
  }

  private get workbook(): FWorkbook {
    if (!this.open.value) throw new Error("No workbook is open.");
    return this.open.value;
  }

  private async finishEditing(): Promise<void> {
    if (this.workbook.isCellEditing()) await this.workbook.endEditingAsync(true);
  }

  private async mayLeave(): Promise<boolean> {
    await this.finishEditing();
    return this.autosave.flush() || window.confirm(DISCARD_QUESTION);
  }

  private show(snapshot: IWorkbookData, kept?: Readable): void {
    this.open.next(undefined);
    this.notices.clear("other tab");
    this.notices.clear("file");
    this.open.next(showSnapshot(this.grid, snapshot));
    this.autosave.begin(kept);
  }

  private showKept(kept: Readable): void {
    try {
      this.show(kept.workbook, kept);
    } catch {
      this.show(exampleWorkbook());
      this.notices.show(kept.key, unreadableNotice(kept, "it is damaged"));
    }
  }

  private showNew(snapshot: IWorkbookData, notes: readonly string[]): void {
    const left = this.kept().some(({ key }) => key === this.autosave.key) && this.workbook.getName();
    this.show(snapshot);
    this.autosave.noteEdit();
    this.tell(left ? [`Your work in "${left}" is kept under Workbooks.`, ...notes] : notes);
  }

  private tell(notes: readonly string[]): void {
    if (notes.length > 0) this.notices.show("file", { intent: "info", text: notes.join(" ") });
  }
}
