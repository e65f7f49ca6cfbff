/** Carries the value back from maturity, through every close. */
import type { Side } from "../cashFlows";
import { dependsOnLevel } from "../resetJump";
import { type OpenRights, Rights } from "../rights";
import { BARRIER_REACH } from "./barrier";
import { Jump } from "./jump";
import { dividendLanding, type Landing, resetLanding } from "./landing";
import { SPLIT } from "./lattice";
import { meansFor } from "./layMeans";
import { type Layer, type Means, NO_MEANS } from "./means";
import { Move } from "./move";
import { LimitsOn } from "./occasion";
import type { Plan } from "./plan";
import { Rows } from "./rows";
import { type Bands, Sheet, Spares } from "./sheet";
import { type Crossing, Step, STEP_REACH } from "./step";
import type { DailyStop } from "./stops";
import { Touches } from "./touches";

/** Of the grid on which a notice period without a closed form is solved. */
const NOTICE_FINENESS = 8;
const CONVERSION: OpenRights = { conversion: true, calls: [], puts: [] };

/** From the stop `index` back to the one before, with the nodes of the whole cone at each. */
interface Stride {
  readonly index: number;
  readonly before: Bands;
  readonly after: Bands;
}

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
  private readonly rows: Rows;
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
    this.rows = new Rows(plan);
  }

  /** The value just after today, with the rights that are open then. */
  toToday(): Sheet {
    const { stops } = this.plan;
    const payoff = this.payoff();
    this.layers = [{ means: undefined, sheets: [payoff] }];
    for (let index = stops.length - 1, after = payoff.bands; index > 0; index--) {
      const before = this.bandsAt(index - 1);
      const stride = { index, before, after: this.settledOn(index, after) };
      this.move.fit(stops[index - 1].time, stops[index].time, before.lattice, stops[index - 1].openAfter.conversion);
      this.layers = stops[index].date?.reset ? this.crossReset(stride) : this.cross(stride);
      this.mostLayers = Math.max(this.mostLayers, this.layers.length);
      after = before;
    }
    const [today] = this.layers[0].sheets;
    this.bound([today], today.bands, stops[0], stops[0].openAfter, "after", 1);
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
    if (timeline.mandatory) this.bound([sheet], sheet.bands, last, CONVERSION, "on", 1);
    this.bound([sheet], sheet.bands, last, { ...open, conversion: false }, "on", 1);
    sheet.pay(last.coupon);
    if (open.conversion) this.bound([sheet], sheet.bands, last, CONVERSION, "on", 1);
    return sheet;
  }

  private bound(
    sheets: readonly Sheet[],
    all: Bands,
    stop: DailyStop,
    open: OpenRights,
    side: Side,
    level: number,
  ): void {
    const { time, phase, date, mayConvert } = stop;
    const { lattice, first, last } = all;
    const isDate = date !== undefined && time > 0;
    const occasion = { open, counters: phase.counters, time, side, level, mayConvert: mayConvert || isDate };
    this.limits.moveTo(occasion, { lattice, from: first[0], to: last[0], sharesCells: isDate });
    for (const sheet of sheets) this.limits.applyTo(sheet, phase.held);
  }

  /** The same bands, on the lattice where a stop's own rights are applied. */
  private settledOn(index: number, bands: Bands): Bands {
    const { stops, coarse, fine } = this.plan;
    const lattice = stops[index].date || stops[index - 1].isFine ? fine : coarse;
    return bands.lattice === lattice ? bands : bands.on(lattice);
  }

  /** Applies a stop's own rights, and takes its close out of the means. */
  private settle(layer: Layer, { index, after: all }: Stride, level: number): Layer {
    const { stops, fine } = this.plan;
    const stop = stops[index];
    const { date, time, gathered } = stop;
    const { lattice } = all;
    let { sheets } = layer;
    if (sheets[0].bands.lattice !== lattice) {
      sheets = sheets.map((sheet) => {
        const bands = layer.means ? sheet.bands.on(lattice) : all;
        const moved = lattice === fine ? this.step.refine(sheet, bands) : sheet.thinned(bands);
        sheet.release();
        return moved;
      });
    }
    if (index < stops.length - 1) {
      this.bound(sheets, all, stop, stop.openAfter, "after", level);
      if (date) this.bound(sheets, all, stop, date.open, "on", level);
    }
    const settled = { means: layer.means, sheets };
    const isAveraged = gathered.beforeClose !== gathered.afterClose;
    return isAveraged ? this.rows.beforeClose(settled, gathered, { time, level, all }) : settled;
  }

  /** From just after a stop without a reset to just after the one before. */
  private cross(stride: Stride): Layer[] {
    const { index } = stride;
    const { date, resets } = this.plan.stops[index];
    const levels = this.plan.levels[resets];
    const dividend = date?.dividend;
    while (dividend && dividend.cash > 0 && this.layers.length < levels.count)
      this.layers.push({ ...this.layers[0], sheets: this.layers[0].sheets.map((sheet) => sheet.copy()) });
    return this.layers.map((layer, i) => {
      const level = levels.levelOf(i);
      const { means, sheets } = this.settle(layer, stride, level);
      return this.layerBefore(stride, means, level, (number, crossing) => {
        const sheet = sheets[number];
        const stepped = this.stepBack(sheet, dividend && dividendLanding(sheet, dividend, level), index, crossing);
        sheet.release();
        return stepped;
      });
    });
  }

  private crossReset(stride: Stride): Layer[] {
    const { index } = stride;
    const { timeline, stops } = this.plan;
    const { date, resets, gathered } = stops[index];
    const reset = timeline.resets[resets - 1];
    const [levels, levelsAfter] = [this.plan.levels[resets - 1], this.plan.levels[resets]];
    const layers = this.layers.map((layer, i) =>
      this.widened(this.settle(layer, stride, levelsAfter.levelOf(i)), stride),
    );
    const [blocks, blocksAfter] = [stops[index - 1].gathered.afterClose, gathered.beforeClose];
    const after = { reset, dividend: date?.dividend, blocks, blocksAfter, levels: levelsAfter, layers };
    const needsLevels = layers.length > 1 || dependsOnLevel(reset) || Boolean(after.dividend?.cash);
    const before = Array.from({ length: needsLevels ? levels.count : 1 }, (_, i) => {
      const level = levels.levelOf(i);
      const means = meansFor(this.plan, index, level);
      return this.layerBefore(stride, means, level, (number, crossing) =>
        this.stepBack(layers[0].sheets[0], resetLanding(after, level, means?.at(number) ?? NO_MEANS), index, crossing),
      );
    });
    for (const { sheets } of layers) for (const sheet of sheets) sheet.release();
    return before;
  }

  /** A reset reads several sheets at the same nodes. */
  private widened(layer: Layer, { after }: Stride): Layer {
    if (!layer.means) return layer;
    const sheets = layer.sheets.map((sheet) => this.step.widen(sheet, after));
    for (const sheet of layer.sheets) sheet.release();
    return { means: layer.means, sheets };
  }

  /** At a stride's start, with each sheet from `make`. */
  private layerBefore(
    { index, before: all }: Stride,
    means: Means | undefined,
    level: number,
    make: (sheet: number, crossing: Crossing) => Sheet,
  ): Layer {
    const { time, gathered } = this.plan.stops[index - 1];
    const crossing = this.crossingOf(index, all, level);
    const block = gathered.afterClose.at(-1);
    if (!means || !block) return { means, sheets: [make(0, crossing)] };
    const sheets: Sheet[] = [];
    for (let row = 0; row < means.last.count; row++) {
      const ofRow = { ...crossing, bands: this.rows.bandsOf(means, row, block, { time, level, all }) };
      for (let i = 0; i < means.perRow; i++) sheets.push(make(sheets.length, ofRow));
    }
    return { means, sheets };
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
