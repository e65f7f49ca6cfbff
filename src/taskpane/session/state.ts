import type { Plan } from "../apply/plan";
import type { CheckedDraft, Draft } from "../bond/draft";
import type { SheetBond } from "../bond/load";
import type { Preview } from "../bond/preview";
import type { Area, CellAddress, Unsubscribe } from "../workbook";

/** What the selection is. */
export type Subject =
  | { readonly kind: "loading" }
  | { readonly kind: "other"; readonly advice?: string }
  | { readonly kind: "problem"; readonly message: string }
  | { readonly kind: "bond"; readonly bond: SheetBond; readonly cell: CellAddress; readonly checked: CheckedDraft };

export interface Notice {
  readonly intent: "success" | "error";
  readonly text: string;
}

export interface PaneState {
  readonly subject: Subject;
  readonly draft: Draft;
  /** The preview and plan are those of an earlier draft, and their successors are on the way. */
  readonly outdated: boolean;
  readonly preview?: Preview;
  readonly plan?: Plan;
  /** Why the draft cannot be priced or applied. */
  readonly obstacle?: string;
  /** A make-whole table is being picked, and `selected` is the range that it would come from. */
  readonly picking: boolean;
  readonly selected?: Area;
  readonly busy: boolean;
  readonly canRevert: boolean;
  readonly notice?: Notice;
}

export function canApply({ plan, preview, outdated, obstacle, picking, busy }: PaneState): boolean {
  return plan !== undefined && preview !== undefined && !outdated && !obstacle && !picking && !busy;
}

export class Store {
  state: PaneState = {
    subject: { kind: "loading" },
    draft: {},
    outdated: false,
    picking: false,
    busy: false,
    canRevert: false,
  };
  private readonly listeners = new Set<() => void>();

  set(changes: Partial<PaneState>): void {
    this.state = { ...this.state, ...changes };
    this.listeners.forEach((listener) => listener());
  }

  readonly subscribe = (listener: () => void): Unsubscribe => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };
}
