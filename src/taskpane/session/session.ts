import type { Executor } from "../../sheet";
import { execute, UnfinishedChange, type Undo } from "../apply/execute";
import { planApply, samePlan } from "../apply/plan";
import { checkDraft, type Draft } from "../bond/draft";
import { insertSheet } from "../examples/insert";
import type { ExampleSheet } from "../examples/types";
import { readAreas } from "../formulas/arguments";
import { messageOf } from "../messages";
import type { Unsubscribe, Workbook } from "../workbook";
import { Follower } from "./follower";
import { canApply, Store } from "./state";

/** All that the user can do in the pane, apart from how it looks. */
export class Session {
  readonly store = new Store();
  private readonly follower: Follower;
  private undo?: Undo;

  constructor(
    private readonly workbook: Workbook,
    executor: Executor,
  ) {
    this.follower = new Follower(this.store, workbook, executor);
  }

  /** Follows the workbook until the result is called. */
  start(): Unsubscribe {
    return this.follower.start();
  }

  edit(entries: Draft): void {
    if (!this.store.state.busy) this.follower.setDraft({ ...this.store.state.draft, ...entries });
  }

  discard(): void {
    this.follower.setDraft({});
  }

  dismissNotice(): void {
    this.store.set({ notice: undefined });
  }

  /** While a table is being picked, the pane stays on its bond wherever the selection goes. */
  setPicking(picking: boolean): void {
    this.store.set({ picking, notice: undefined });
    this.follower.refresh();
  }

  pickSelection(): Promise<void> {
    return this.act(async () => {
      const [{ area }, outline] = await Promise.all([this.workbook.selection(), this.workbook.outline()]);
      const [cells] = await readAreas([area], { workbook: this.workbook, outline });
      this.follower.setDraft({ ...this.store.state.draft, table: { kind: "picked", area, cells } });
      this.store.set({ picking: false, selected: area });
      return undefined;
    });
  }

  /** Writes the plan on show, unless the workbook now calls for another. */
  async apply(): Promise<void> {
    const { subject, plan, draft } = this.store.state;
    if (subject.kind !== "bond" || !plan || !canApply(this.store.state)) return;
    await this.act(async () => {
      const bond = await this.follower.finder.find(subject.cell);
      const checked = bond && checkDraft(draft, bond);
      if (!bond || !checked || !samePlan(plan, await planApply(bond, checked, this.workbook))) {
        throw new Error("The sheet has changed, so nothing was written. Check the changes again, then press Apply.");
      }
      this.setUndo(await execute(plan, this.workbook));
      this.follower.forgetDraft(bond);
      return `Applied to ${bond.title}.`;
    });
  }

  async revert(): Promise<void> {
    const { undo } = this;
    if (!undo) return;
    await this.act(async () => {
      await undo();
      this.setUndo(undefined);
      return "The cells are as they were before the last Apply.";
    });
  }

  insertExample(sheet: ExampleSheet): Promise<void> {
    return this.act(async () => `Added the sheet "${await insertSheet(sheet, this.workbook)}".`);
  }

  private setUndo(undo: Undo | undefined): void {
    this.undo = undo;
    this.store.set({ canRevert: undo !== undefined });
  }

  /** Runs one action at a time, reports how it went, and then looks at the workbook again. */
  private async act(action: () => Promise<string | undefined>): Promise<void> {
    if (this.store.state.busy) return;
    this.store.set({ busy: true, notice: undefined });
    try {
      const text = await action();
      if (text) this.store.set({ notice: { intent: "success", text } });
    } catch (error) {
      if (error instanceof UnfinishedChange) this.setUndo(error.undo);
      this.store.set({ notice: { intent: "error", text: messageOf(error) } });
    }
    this.store.set({ busy: false, outdated: true });
    this.follower.refresh();
  }
}
