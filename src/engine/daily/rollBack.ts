/** Carries the value back from maturity, through every close. */
import type { Side } from "../cashFlows";
import { dependsOnLevel } from "../resetJump";
import { type OpenRights, Rights } from "../rights";
import { INSTANT } from "../timeline";
import { BARRIER_REACH } from "./barrier";
import { Jump } from "./jump";
import { dividendLanding, type Landing, resetLanding } from "./landing";
import { SPLIT } from "./lattice";
import { beforeClose, carriedBefore, type Layer, meansFor } from "./means";
import { Move } from "./move";
import { LimitsOn } from "./occasion";
import type { Plan } from "./plan";
import { type Bands, Sheet, Spares } from "./sheet";
import { type Crossing, Step, STEP_REACH } from "./step";
import type { DailyStop } from "./stops";
import { Touches } from "./touches";

/** Of the grid on which a notice period without a closed form is solved. */
const NOTICE_FINENESS = 8;
const CONVERSION: OpenRights = { conversion: true, calls: [], puts: [] };

export class DailyRollBack {
  /** Nodes solved for, and the most conversion prices that were solved side by side. */
  work = 0;
  mostLayers = 1;
  readonly rights: Rights;
  readonly touches: Touches;
  /** A single one stands for all while the conversion price makes no difference. */
  private layers: Layer[] = [];
  private readonly limits: LimitsOn;
  private readonly step: Step;
  private readonly jump: Jump;
  private readonly move: Move;
  private readonly spares: Spares;

  constructor(private readonly plan: Plan) {
    const { timeline, fine } = plan;
    this.spares = new Spares(timeline.credit.cashSpread === 0 ? 1 : 2);
    this.rights = new Rights(timeline, NOTICE_FINENESS, true);
    this.limits = new LimitsOn(this.rights, fine.count);
    this.move = new Move(timeline);
    this.touches = new Touches(this.rights, new Rights(timeline, NOTICE_FINENESS, true), this.move);
    this.step = new Step(fine.count, this.spares.parts);
    this.jump = new Jump(fine.count);
  }

  /** The value just after today, with the rights that are open then. */
  toToday(): Sheet {
    const { stops } = this.plan;
    this.layers = [{ means: undefined, sheets: [this.payoff()] }];
    for (let index = stops.length - 1; index > 0; index--) {
      const bands = this.bandsAt(index - 1);
      this.move.fit(stops[index - 1].time, stops[index].time, bands.lattice, stops[index - 1].openAfter.conversion);
      this.layers = stops[index].date?.reset ? this.crossReset(index, bands) : this.cross(index, bands);
      this.mostLayers = Math.max(this.mostLayers, this.layers.length);
    }
    const [today] = this.layers[0].sheets;
    this.bound([today], stops[0], stops[0].openAfter, "after", 1);
    return today;
  }

  release(): void {
    this.rights.release();
    this.touches.release();
  }

  private bandsAt(index: number): Bands {
    const { stops, cones, reach, coarse, fine } = this.plan;
    const { phase, close, time, isFine } = stops[index];
    const bands = reach.bands(phase, close, time, cones[index], coarse);
    return isFine ? bands.on(fine) : bands;
  }

  /** A holder who converts at maturity gives up the last coupon, unless conversion is mandatory. */
  private payoff(): Sheet {
    const { timeline, stops, fine } = this.plan;
    const last = stops[stops.length - 1];
    const bands = this.bandsAt(stops.length - 1);
    const sheet = new Sheet(bands.on(fine), this.spares);
    for (const values of sheet.parts) values.fill(timeline.mandatory ? 0 : timeline.redemption);
    const open = last.date?.open ?? CONVERSION;
    if (timeline.mandatory) this.bound([sheet], last, CONVERSION, "on", 1);
    this.bound([sheet], last, { ...open, conversion: false }, "on", 1);
    sheet.pay(last.coupon);
    if (open.conversion) this.bound([sheet], last, CONVERSION, "on", 1);
    return sheet;
  }

  private bound(sheets: readonly Sheet[], stop: DailyStop, open: OpenRights, side: Side, level: number): void {
    const { time, phase, date, mayConvert } = stop;
    const { lattice, first, last } = sheets[0].bands;
    const isDate = date !== undefined && time > 0;
    const occasion = { open, counters: phase.counters, time, side, level, mayConvert: mayConvert || isDate };
    this.limits.moveTo(occasion, { lattice, from: first[0], to: last[0], sharesCells: isDate });
    for (const sheet of sheets) this.limits.applyTo(sheet, phase.held);
  }

  /** Applies a stop's own rights, and takes its close out of the mean so far. */
  private settle(layer: Layer, index: number, level: number): Layer {
    const { timeline, stops, coarse, fine } = this.plan;
    const stop = stops[index];
    const { date, time } = stop;
    let { sheets } = layer;
    const lattice = date || stops[index - 1].isFine ? fine : coarse;
    if (sheets[0].bands.lattice !== lattice) {
      const bands = sheets[0].bands.on(lattice);
      sheets = sheets.map((sheet) => (lattice === fine ? this.step.refine(sheet, bands) : sheet.thinned(bands)));
      for (const sheet of layer.sheets) sheet.release();
    }
    if (index < stops.length - 1) {
      this.bound(sheets, stop, stop.openAfter, "after", level);
      if (date) this.bound(sheets, stop, date.open, "on", level);
    }
    const closes = layer.means && carriedBefore(timeline, stop.resets, Infinity)?.earlierCloses;
    const known = closes ? closes.findIndex((close) => Math.abs(close - time) <= INSTANT) : -1;
    return known < 0 ? { means: layer.means, sheets } : beforeClose({ means: layer.means, sheets }, known);
  }

  /** From just after a stop without a reset to just after the one before, whose `bands` these are. */
  private cross(index: number, bands: Bands): Layer[] {
    const { date, resets } = this.plan.stops[index];
    const levels = this.plan.levels[resets];
    const dividend = date?.dividend;
    while (dividend && dividend.cash > 0 && this.layers.length < levels.count)
      this.layers.push({ ...this.layers[0], sheets: this.layers[0].sheets.map((sheet) => sheet.copy()) });
    return this.layers.map((layer, i) => {
      const level = levels.levelOf(i);
      const { means, sheets } = this.settle(layer, index, level);
      const crossing = this.crossingOf(index, bands, level);
      const before = sheets.map((sheet) => {
        const stepped = this.stepBack(sheet, dividend && dividendLanding(sheet, dividend, level), index, crossing);
        sheet.release();
        return stepped;
      });
      return { means, sheets: before };
    });
  }

  private crossReset(index: number, bands: Bands): Layer[] {
    const { timeline, stops, cones, coarse } = this.plan;
    const { time, date, resets } = stops[index];
    const reset = timeline.resets[resets - 1];
    const [levels, levelsAfter] = [this.plan.levels[resets - 1], this.plan.levels[resets]];
    const layers = this.layers.map((layer, i) => this.settle(layer, index, levelsAfter.levelOf(i)));
    const carried = carriedBefore(timeline, resets - 1, time);
    const after = { reset, dividend: date?.dividend, levels: levelsAfter, layers };
    const needsLevels = layers.length > 1 || dependsOnLevel(reset) || Boolean(after.dividend?.cash);
    const before = Array.from({ length: needsLevels ? levels.count : 1 }, (_, i) => {
      const level = levels.levelOf(i);
      const known = carried === reset ? level : undefined;
      const means = carried && meansFor(timeline, carried, known, cones[index], coarse.spacing);
      const crossing = this.crossingOf(index, bands, level);
      const sheets = Array.from({ length: means?.count ?? 1 }, (_, mean) =>
        this.stepBack(layers[0].sheets[0], resetLanding(after, level, means?.at(mean) ?? NaN), index, crossing),
      );
      return { means, sheets };
    });
    for (const { sheets } of layers) for (const sheet of sheets) sheet.release();
    return before;
  }

  /** Over a stop's close, its jump and its coupon, and the step before it. */
  private stepBack(after: Sheet, landing: Landing | undefined, index: number, crossing: Crossing): Sheet {
    const { stops, fine } = this.plan;
    const { coupon, phase, isClose } = stops[index];
    const { bands } = crossing;
    const split = bands.lattice === fine ? 1 : SPLIT;
    const sheet = landing ? this.jump.back(after, landing, split * bands.first[0], split * bands.last[0]) : after;
    if (coupon !== 0 && index < stops.length - 1) sheet.pay(coupon);
    const edges = (isClose ? phase.edges : []).map((edge) =>
      landing ? this.jump.edgeOf(edge, after.bands) : after.bands.lattice.positionOf(edge),
    );
    const before = this.step.cross(sheet, edges, crossing);
    if (landing) sheet.release();
    this.work += bands.size;
    return before;
  }

  private crossingOf(index: number, bands: Bands, level: number): Crossing {
    const { stops, fine } = this.plan;
    const [previous, stop] = [stops[index - 1], stops[index]];
    const { phase, date } = stop;
    const isFiner = date !== undefined && bands.lattice !== fine;
    const [split, reach] = isFiner ? [SPLIT, STEP_REACH] : [1, BARRIER_REACH];
    const extent = {
      lattice: isFiner ? fine : bands.lattice,
      from: split * (bands.first[0] - reach),
      to: split * (bands.last[0] + reach),
      sharesCells: date !== undefined,
    };
    const isNewPhase = phase !== previous.phase;
    const { counters, held } = previous.phase;
    // Between dates both sides of an instant are alike, and one saves solving its notice period twice.
    const side: Side = date ? "before" : "after";
    const mayConvert = previous.mayConvert || date !== undefined;
    const occasion = { open: previous.openAfter, counters, time: stop.time, side, level, mayConvert };
    return {
      bands,
      held,
      moves: isNewPhase ? phase.entry : stop.isClose ? phase.within : phase.still,
      heldAfter: date || isNewPhase ? undefined : held,
      lastChance: this.limits.moveTo(occasion, extent),
      move: this.move,
      touchesOf: this.touches.over(occasion, previous.time, bands.lattice),
    };
  }
}
