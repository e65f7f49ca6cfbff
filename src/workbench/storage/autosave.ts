import type { IWorkbookData } from "@univerjs/presets";
import { BehaviorSubject } from "rxjs";
import { type Readable, type SaveOutcome, Slot } from "./store";

const PAUSE_MILLISECONDS = 400;
/** In the tab's own storage: the key of its workbook, so that a reload finds that one and not another tab's. */
const TAB_KEY = "refix.workbench-tab";

export type SaveState = "untouched" | "pending" | SaveOutcome;

export function keyOfThisTab(): string | null {
  try {
    return sessionStorage.getItem(TAB_KEY);
  } catch {
    return null;
  }
}

/** Saves the open workbook after each pause in editing. */
export class Autosave {
  readonly state = new BehaviorSubject<SaveState>("untouched");
  private slot = new Slot(() => localStorage);
  private timer?: number;

  constructor(private readonly snapshot: () => IWorkbookData) {}

  get key(): string {
    return this.slot.key;
  }

  /** Begins on another workbook: one that is kept already, or a new one. */
  begin(kept?: Readable): void {
    clearTimeout(this.timer);
    this.slot = new Slot(() => localStorage, kept);
    this.state.next(kept ? "saved" : "untouched");
    if (kept) this.rememberKey();
  }

  noteEdit(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.flush(), PAUSE_MILLISECONDS);
    if (this.state.value !== "pending") this.state.next("pending");
  }

  /** Saves now if anything is unsaved. Returns whether the work is safe. */
  flush(): boolean {
    if (!this.isSafe()) {
      clearTimeout(this.timer);
      this.state.next(this.slot.save(this.snapshot()));
      this.rememberKey();
    }
    return this.isSafe();
  }

  private isSafe(): boolean {
    return ["untouched", "saved", "savedApart"].includes(this.state.value);
  }

  private rememberKey(): void {
    try {
      sessionStorage.setItem(TAB_KEY, this.slot.key);
    } catch {
      // A reload then opens the workbook that was saved last.
    }
  }
}
