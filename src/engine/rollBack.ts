/** Carries the value back from maturity on one grid. */
import { AveragePeriod } from "./averagePeriod";
import { Branch } from "./branch";
import { CountedDates } from "./count/countedDates";
import type { HeldCount } from "./count/heldCount";
import { isHeldToday, withoutCount } from "./count/rights";
import { exercise } from "./exercise";
import { spreadNodes } from "./grid";
import { LiftedPaths } from "./liftedPaths";
import { Mesh } from "./mesh";
import type { Problem } from "./problem";
import { type Reading, readMesh } from "./reading";
import type { OpenRights, Rights } from "./rights";
import { isWithin } from "./schedule";
import { Stepper } from "./stepper";
import { Strand } from "./strand";
import { INSTANT } from "./timeline";

const CONVERSION: OpenRights = { conversion: true, calls: [], puts: [] };

export class RollBack {
  nodes = 0;
  steps = 0;
  mostLayers = 1;
  /** Nodes solved for, over every stage and layer. */
  work = 0;
  /** The value while no count is held, which for most bonds is always. */
  private readonly main: Branch;
  private readonly count: HeldCount | undefined;
  private readonly alone: readonly [Strand];
  private readonly dates: CountedDates | undefined;
  private period: AveragePeriod | undefined;
  private lifted: LiftedPaths | undefined;
  private readonly atClosings: number[] = [];
  /** The branch that today's closes put the bond on. */
  private today: Branch;

  /** The coarsest grid's cells and steps are each split into `fineness` parts. */
  constructor(
    private readonly problem: Problem,
    private readonly fineness: number,
  ) {
    const { timeline, forceLayers } = problem;
    this.today = this.main = new Branch(problem, fineness, timeline.resets.length, []);
    this.main.layers.meshes.push(this.payoff());
    if (forceLayers) this.main.layers.separate();
    this.alone = [new Strand(problem, this.main)];
    this.count = this.alone[0].count;
    this.dates = timeline.countedDates.length > 0 ? new CountedDates(timeline, this.main) : undefined;
  }

  get rights(): Rights {
    return this.today.rights;
  }

  /** The value just after `stops[first]`, before that date's own rights, nearest today's conversion price. */
  to(first: number): Mesh {
    const { count, dates } = this;
    const { stops, spans } = this.problem.schedule;
    Stepper.work = 0;
    for (let i = spans.length; i > first; i--) {
      this.noteClosings(stops[i].time);
      const hasOwnRights = i < spans.length && !isWithin(stops[i].open, spans[i].open);
      const open = count ? withoutCount(stops[i].open) : stops[i].open;
      if (hasOwnRights) this.useOwnRights(open, stops[i].time);
      if (this.opensDuringCount(i)) for (const { main } of this.strands) main.useOwnRights(CONVERSION, stops[i].time);
      if (this.period?.pass(stops[i].time) === false) this.period = undefined;
      dates?.meet(stops[i].time, open, this.lifted?.branch);
      if (count) for (const strand of this.strands) strand.count?.meet(i);
      this.lifted ??= LiftedPaths.at(stops[i].time, this.problem, this.main);
      this.crossDate(i);
      this.crossSpan(i - 1);
    }
    this.noteClosings(stops[first].time);
    this.period?.close();
    this.work = Stepper.work;
    if (count?.held && isHeldToday(this.problem.timeline)) this.today = count.held;
    return this.today.layers.nearest(1);
  }

  /** Once it has been carried back to today. */
  read(parity: number): Reading {
    const { problem, today } = this;
    let reading = readMesh(today.layers.nearest(1), problem, today.rights, parity);
    if (problem.timeline.closings.length > 0) reading = { ...reading, atClosings: this.atClosings };
    const held = this.count?.held;
    return held ? { ...reading, withCount: readMesh(held.layers.nearest(1), problem, held.rights, parity) } : reading;
  }

  release(): void {
    this.alone[0].release();
    this.dates?.release();
    this.lifted?.branch.release();
  }

  /** A holder who converts at maturity gives up the last coupon, unless conversion is mandatory. */
  private payoff(): Mesh {
    const { timeline, schedule, frame, layout } = this.problem;
    const { time, coupon, open } = schedule.stops[schedule.spans.length];
    const mesh = Mesh.empty(timeline.credit.cashSpread !== 0);
    spreadNodes(layout.design.grid, this.fineness, Math.exp(frame.logScales[schedule.spans.length]), mesh);
    this.nodes = mesh.count;
    if (timeline.mandatory) exercise(mesh, this.rights.select(CONVERSION, 1, time, "on"), false);
    else mesh.pay(timeline.redemption);
    if (open.puts.length > 0) exercise(mesh, this.rights.select({ ...open, conversion: false }, 1, time, "on"), false);
    mesh.pay(coupon);
    if (open.conversion) exercise(mesh, this.rights.select(CONVERSION, 1, time, "on"), false);
    return mesh;
  }

  /** A held count has more of them, and uses its own. */
  private useOwnRights(open: OpenRights, time: number): void {
    const { dates, lifted } = this;
    for (const { main } of this.strands) main.useOwnRights(open, time);
    if (dates) for (const { sure } of dates.pending) sure.useOwnRights(open, time);
    lifted?.branch.useOwnRights(lifted.rightsOf(open, time), time);
  }

  /** Those who had to wait to convert go without nothing over a count's delay (see `count/forgone.ts`). */
  private opensDuringCount(index: number): boolean {
    const { stops, spans } = this.problem.schedule;
    if (index === spans.length || spans[index - 1].open.conversion || !stops[index].open.conversion) return false;
    return spans[index].meeting !== undefined || spans[index].open.calls.some(({ delay }) => delay > 0);
  }

  private noteClosings(time: number): void {
    const { closings } = this.problem.timeline;
    for (let i = 0; i < closings.length; i++) {
      const { time: closes, parity } = closings[i];
      if (Math.abs(closes - time) <= INSTANT)
        this.atClosings[i] = (this.period?.nearest(parity) ?? this.main).layers.nearest(1).at(parity);
    }
  }

  /** The strand, or those that stand for it through an averaging period. */
  private get strands(): readonly Strand[] {
    return this.period?.strands ?? this.alone;
  }

  private crossDate(index: number): void {
    const { lifted } = this;
    const { timeline, schedule, layout } = this.problem;
    const { reset } = schedule.stops[index];
    const sampling = reset?.earlier && layout.samples[timeline.resets.indexOf(reset)];
    if (sampling && reset.earlier) this.period = new AveragePeriod(this.alone[0], index, reset.earlier, sampling);
    else for (const strand of this.strands) strand.crossDate(index);
    if (this.dates) for (const { sure } of this.dates.pending) sure.crossDate(index);
    if (!lifted || !reset) return lifted?.branch.crossDate(index);
    for (const [i, { main }] of this.strands.entries()) lifted.mixInto(main, index, this.period?.samples[i]);
    lifted.branch.release();
    this.lifted = undefined;
  }

  private crossSpan(index: number): void {
    const { schedule, layout } = this.problem;
    const steps = Math.ceil(layout.design.steps[index] * this.fineness);
    for (const strand of this.strands) strand.crossSpan(index, steps);
    if (this.dates) for (const { sure } of this.dates.pending) sure.crossSpan(index, steps);
    const { open, from } = schedule.spans[index];
    this.lifted?.branch.crossSpan(index, steps, this.lifted.rightsOf(open, from));
    this.steps += steps;
    this.mostLayers = Math.max(this.mostLayers, this.main.layers.meshes.length);
  }
}
