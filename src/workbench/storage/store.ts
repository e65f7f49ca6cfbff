import type { IWorkbookData } from "@univerjs/presets";
import { decode, encode, type StoredWorkbook } from "./format";

const KEY_PREFIX = "refix.workbench.";

/** One workbook in the browser's storage, with the text that it is stored as. */
export type Kept = { key: string; text: string } & (StoredWorkbook | { problem: string });
export type Readable = Extract<Kept, StoredWorkbook>;

export type SaveOutcome = "saved" | "savedApart" | "full" | "unavailable";

/** Reaching for `localStorage` throws where the browser forbids it, so it is fetched at each use. */
export type StorageSource = () => Storage;

/** Everything that is kept, newest first. Nothing, if the browser forbids storage: the first save reports that. */
export function listKept(source: StorageSource): Kept[] {
  try {
    const storage = source();
    return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "")
      .filter((key) => key.startsWith(KEY_PREFIX))
      .map((key): Kept => {
        const text = storage.getItem(key) ?? "";
        return { key, text, ...decode(text) };
      })
      .sort((first, second) => savedAt(second) - savedAt(first));
  } catch {
    return [];
  }
}

export function isReadable(kept: Kept): kept is Readable {
  return "workbook" in kept;
}

function savedAt(kept: Kept): number {
  return isReadable(kept) ? kept.savedAt : 0;
}

function newKey(): string {
  return KEY_PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** Where this tab keeps its workbook. It only ever replaces text that it read or wrote itself. */
export class Slot {
  key: string;
  private text: string | null;

  constructor(
    private readonly source: StorageSource,
    kept?: Readable,
  ) {
    this.key = kept?.key ?? newKey();
    this.text = kept?.text ?? null;
  }

  /** Synchronous, so that it can finish while the page is closing. */
  save(workbook: IWorkbookData): SaveOutcome {
    try {
      const storage = this.source();
      const present = storage.getItem(this.key);
      const changedElsewhere = present !== null && present !== this.text;
      const key = changedElsewhere ? newKey() : this.key;
      const text = encode({ savedAt: Date.now(), workbook });
      storage.setItem(key, text);
      this.key = key;
      this.text = text;
      return changedElsewhere ? "savedApart" : "saved";
    } catch (error) {
      return (error as Partial<Error>).name === "QuotaExceededError" ? "full" : "unavailable";
    }
  }
}
