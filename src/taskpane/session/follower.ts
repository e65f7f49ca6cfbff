import type { Executor } from "../../sheet";
import { sameArea } from "../addresses";
import { planApply } from "../apply/plan";
import { checkDraft, type Draft } from "../bond/draft";
import { BondFinder, NoBondInRow } from "../bond/find";
import type { SheetBond } from "../bond/load";
import { preview } from "../bond/preview";
import { messageOf } from "../messages";
import type { CellAddress, Selection, Unsubscribe, Workbook } from "../workbook";
import type { Store, Subject } from "./state";

/** Long enough to let a burst of events or keys pass. */
const SETTLE_MILLISECONDS = 100;
/** No event tells that a cell edit was cancelled. */
const RETRY_MILLISECONDS = 1000;

const NOTHING_WORKED_OUT = { preview: undefined, plan: undefined, obstacle: undefined };

/** Keeps the pane's state in step with the selection, the cells and the draft. It writes nothing to the workbook. */
export class Follower {
  readonly finder: BondFinder;
  /** Entries not yet applied, by bond, so that a click elsewhere loses nothing. */
  private readonly drafts = new Map<string, Draft>();
  private timer?: ReturnType<typeof setTimeout>;
  private isFollowing = false;
  /** Aborted when its work is overtaken, so that a slow answer never lands on a newer question. */
  private work = new AbortController();

  constructor(
    private readonly store: Store,
    private readonly workbook: Workbook,
    private readonly execute: Executor,
  ) {
    this.finder = new BondFinder(workbook);
  }

  start(): Unsubscribe {
    this.isFollowing = true;
    const unsubscribe = this.workbook.subscribe(() => this.refreshSoon());
    void this.refresh();
    return () => {
      this.isFollowing = false;
      unsubscribe();
      this.stopWork();
    };
  }

  setDraft(draft: Draft): void {
    const { subject } = this.store.state;
    if (subject.kind !== "bond") return;
    this.drafts.set(subject.bond.key, draft);
    const checked = checkDraft(draft, subject.bond);
    this.store.set({ draft, subject: { ...subject, checked }, outdated: true, notice: undefined });
    this.refreshSoon();
  }

  forgetDraft({ key }: SheetBond): void {
    this.drafts.delete(key);
  }

  stopWork(): void {
    clearTimeout(this.timer);
    this.work.abort();
  }

  refreshSoon(milliseconds = SETTLE_MILLISECONDS): void {
    this.stopWork();
    this.timer = setTimeout(() => void this.refresh(), milliseconds);
  }

  async refresh(): Promise<void> {
    this.stopWork();
    if (!this.isFollowing || this.store.state.busy) return;
    this.work = new AbortController();
    const { signal } = this.work;
    const selection = await this.selection(signal);
    if (!selection || signal.aborted) return;
    if (this.store.state.picking) return this.store.set({ selected: selection.area });
    const subject = await this.subjectAt(this.cellFor(selection));
    if (signal.aborted) return;
    this.show(subject);
    if (subject.kind === "bond") await this.workOut(subject, signal);
  }

  /** While the workbook does not answer, as during a cell edit, the bond on show stays. */
  private async selection(signal: AbortSignal): Promise<Selection | undefined> {
    try {
      return await this.workbook.selection();
    } catch (error) {
      if (signal.aborted) return undefined;
      if (this.store.state.subject.kind === "loading") this.show({ kind: "other", advice: messageOf(error) });
      this.refreshSoon(RETRY_MILLISECONDS);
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

  private async subjectAt(cell: CellAddress): Promise<Subject> {
    try {
      const bond = await this.finder.find(cell);
      return bond ? { kind: "bond", bond, cell, checked: checkDraft(this.draftOf(bond), bond) } : { kind: "other" };
    } catch (error) {
      const message = messageOf(error);
      return error instanceof NoBondInRow ? { kind: "other", advice: message } : { kind: "problem", message };
    }
  }

  private draftOf({ key }: SheetBond): Draft {
    return this.drafts.get(key) ?? {};
  }

  private show(subject: Subject): void {
    const { subject: shown, outdated } = this.store.state;
    if (subject.kind !== "bond") return this.store.set({ subject, draft: {}, ...NOTHING_WORKED_OUT });
    const { bond } = subject;
    const former = shown.kind === "bond" && shown.bond.key === bond.key ? shown.bond : undefined;
    const hasMoved = JSON.stringify(former?.convertible) !== JSON.stringify(bond.convertible);
    this.store.set({
      subject,
      draft: this.draftOf(bond),
      outdated: outdated || hasMoved,
      ...(former ? {} : NOTHING_WORKED_OUT),
    });
  }

  private async workOut({ bond, checked }: Subject & { kind: "bond" }, signal: AbortSignal): Promise<void> {
    if (Object.keys(checked.errors).length > 0) return this.store.set({ ...NOTHING_WORKED_OUT, outdated: false });
    const [priced, planned] = await Promise.allSettled([
      preview(bond.convertible, checked.settings, this.execute, signal),
      planApply(bond, checked, this.workbook),
    ]);
    if (signal.aborted) return;
    const failure = [priced, planned].find((outcome) => outcome.status === "rejected");
    this.store.set({
      preview: priced.status === "fulfilled" ? priced.value : undefined,
      plan: planned.status === "fulfilled" ? planned.value : undefined,
      obstacle: failure && messageOf(failure.reason),
      outdated: false,
    });
  }
}
