import type { Executor } from "../../sheet";
import { areaOf, sameArea } from "../addresses";
import { planApply } from "../apply/plan";
import { checkDraft, type Draft } from "../bond/draft";
import { BondFinder, NoBondInRow } from "../bond/find";
import type { SheetBond } from "../bond/load";
import { preview } from "../bond/preview";
import { messageOf } from "../messages";
import type { CellAddress, Selection, Unsubscribe, Workbook } from "../workbook";
import { Repeater } from "./repeater";
import type { Store, Subject } from "./state";

/** No event tells that a cell edit was cancelled. */
const RETRY_MILLISECONDS = 1000;

const NOTHING_WORKED_OUT = { preview: undefined, plan: undefined, obstacle: undefined };

/** Keeps the pane's state in step with the selection, the cells and the draft. It writes nothing to the workbook. */
export class Follower {
  readonly finder: BondFinder;
  /** Entries not yet applied, by bond, so that a click elsewhere loses nothing. */
  private readonly drafts = new Map<string, Draft>();
  private readonly looking = new Repeater(() => this.look());
  private readonly working = new Repeater(() => this.workOut(), 0);
  /** Aborted when the bond or the draft changes, so that a slow answer never lands on a newer question. */
  private question = new AbortController();

  constructor(
    private readonly store: Store,
    private readonly workbook: Workbook,
    private readonly execute: Executor,
  ) {
    this.finder = new BondFinder(workbook);
  }

  start(): Unsubscribe {
    const unsubscribe = this.workbook.subscribe(() => this.refresh());
    this.refresh();
    return () => {
      unsubscribe();
      this.looking.stop();
      this.working.stop();
      this.question.abort();
    };
  }

  refresh(): void {
    this.looking.request();
  }

  setDraft(draft: Draft): void {
    const { subject } = this.store.state;
    if (subject.kind !== "bond") return;
    this.drafts.set(subject.bond.key, draft);
    this.dropQuestion();
    const checked = checkDraft(draft, subject.bond);
    this.store.set({ draft, subject: { ...subject, checked }, outdated: true, notice: undefined });
    this.refresh();
  }

  /** Until the cells are read again, the fields go on showing what was applied. */
  forgetDraft({ key }: SheetBond): void {
    this.drafts.delete(key);
    this.dropQuestion();
    this.store.set({ plan: undefined });
  }

  private dropQuestion(): void {
    this.question.abort();
    this.question = new AbortController();
  }

  private async look(): Promise<void> {
    if (this.store.state.busy) return;
    const selection = await this.selection();
    if (!selection) return;
    if (this.store.state.picking) return this.store.set({ selected: selection.area });
    const cell = this.cellFor(selection);
    const found = await this.finder
      .find(cell)
      .catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))));
    const now = await this.selection();
    const { busy, picking } = this.store.state;
    if (busy || picking || !now) return;
    if (!sameArea(areaOf(now.active), areaOf(selection.active))) return this.refresh();
    if (found && !(found instanceof Error)) this.showBond(found, cell);
    else if (!found || found instanceof NoBondInRow) this.show({ kind: "other", advice: found?.message });
    else this.show({ kind: "problem", message: found.message });
  }

  /** While the workbook does not answer, as during a cell edit, the bond on show stays. */
  private async selection(): Promise<Selection | undefined> {
    try {
      return await this.workbook.selection();
    } catch (error) {
      if (this.store.state.subject.kind === "loading") this.show({ kind: "other", advice: messageOf(error) });
      this.looking.request(RETRY_MILLISECONDS);
      return undefined;
    }
  }

  /** The range that was picked for a table is not a new subject: the pane stays until the selection leaves it. */
  private cellFor({ active, area }: Selection): CellAddress {
    const { subject, selected } = this.store.state;
    if (subject.kind === "bond" && sameArea(selected, area)) return subject.cell;
    if (selected) this.store.set({ selected: undefined });
    return active;
  }

  private show(subject: Subject): void {
    this.dropQuestion();
    this.store.set({ subject, draft: {}, outdated: true, ...NOTHING_WORKED_OUT });
  }

  private showBond(bond: SheetBond, cell: CellAddress): void {
    const draft = this.drafts.get(bond.key) ?? {};
    const subject = { kind: "bond", bond, cell, checked: checkDraft(draft, bond) } as const;
    const { subject: shown } = this.store.state;
    if (shown.kind !== "bond" || shown.bond.key !== bond.key) this.show(subject);
    this.store.set({ subject, draft });
    this.working.request();
  }

  private async workOut(): Promise<void> {
    const { subject } = this.store.state;
    const { signal } = this.question;
    if (subject.kind !== "bond" || this.store.state.busy) return;
    const { bond, checked } = subject;
    if (Object.keys(checked.errors).length > 0) return this.store.set({ ...NOTHING_WORKED_OUT, outdated: false });
    const [priced, planned] = await Promise.allSettled([
      preview(bond.convertible, checked.settings, this.execute, signal),
      planApply(bond, checked, this.workbook),
    ]);
    if (signal.aborted || this.store.state.busy) return;
    const failure = [priced, planned].find((outcome) => outcome.status === "rejected");
    this.store.set({
      preview: priced.status === "fulfilled" ? priced.value : undefined,
      plan: planned.status === "fulfilled" ? planned.value : undefined,
      obstacle: failure && messageOf(failure.reason),
      outdated: false,
    });
  }
}
