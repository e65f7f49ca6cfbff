/**
 * An issuer may hold a count and not call, as for a make-whole, so the bond has a second value: with the
 * count held. It is solved beside the first. A touch of a meeting's trigger passes from the first to the second, and a
 * fall to where the count is lost passes back.
 */
import type { Branch } from "../branch";
import type { Problem } from "../problem";
import type { MeanSample } from "../resetJump";
import { isWithin, type Span } from "../schedule";
import { INSTANT } from "../timeline";
import { stepTogether } from "./pair";
import { lostBelow, meetingAt, needsCount, withoutCount } from "./rights";
import { spliceAbove } from "./splice";
import { Trace } from "./trace";

export class HeldCount {
  /** From the last date on which a count can be used. Before a window opens, it is sure to be held on the first day. */
  held: Branch | undefined;
  /** One for each layer, at the conversion prices in `levels`. */
  traces: Trace[];
  private levels = [1];

  constructor(
    private readonly problem: Problem,
    private readonly main: Branch,
  ) {
    this.traces = [new Trace(problem.timeline)];
  }

  linksOver(span: Span): boolean {
    return span.meeting !== undefined || span.open.calls.some(needsCount);
  }

  /** The main branch must have used the date's own rights, and not yet have crossed it. */
  meet(index: number): void {
    const { main } = this;
    const { timeline, schedule } = this.problem;
    const { time, open } = schedule.stops[index];
    const after = schedule.spans.at(index);
    const isUsable = open.calls.some(needsCount) || schedule.spans[index - 1].open.calls.some(needsCount);
    const isNew = isUsable && !(after && this.linksOver(after));
    if (isNew) {
      this.held?.release();
      this.held = main.copy();
    }
    const { held } = this;
    if (!held) return;
    const hasOwnRights = after !== undefined && !isWithin(open, after.open);
    if (hasOwnRights) held.useOwnRights(open, time);
    // The span after the date has recorded its own start.
    const isRecorded = !isNew && !hasOwnRights && after?.open.calls.some(needsCount);
    this.alignLayers(held);
    const meeting = meetingAt(timeline, time);
    for (const [i, mesh] of held.layers.meshes.entries()) {
      if (isUsable && !isRecorded) this.traces[i].recordMesh(time + INSTANT, mesh);
      if (meeting?.delay === 0) spliceAbove(main.layers.meshes[i], mesh, meeting.trigger);
    }
  }

  /** The same beside `main`, which is a fork of the main branch across the reset at the stop `index`. */
  forkAcross(main: Branch, index: number, sample: MeanSample): HeldCount {
    const fork = new HeldCount(this.problem, main);
    fork.held = this.held?.forkAcross(index, sample);
    fork.traces = this.traces.map((trace) => trace.copy());
    fork.levels = this.levels;
    return fork;
  }

  crossSpan(held: Branch, index: number, steps: number): void {
    const { main } = this;
    const { timeline, schedule } = this.problem;
    const [span, end] = [schedule.spans[index], schedule.stops[index + 1]];
    const uncounted = { ...withoutCount(span.open), meeting: span.meeting };
    held.separateForNotice(span.open, span.from, span.to);
    this.alignLayers(held);
    for (const [i, trace] of this.traces.entries()) {
      stepTogether(timeline, span, steps, {
        main: { mesh: main.layers.meshes[i], rights: main.enter(i, span, uncounted, end) },
        held: { mesh: held.layers.meshes[i], rights: held.enter(i, span, span.open, end) },
        lostBelow: lostBelow(span.open),
        level: held.layers.levelOf(i),
        meanSoFar: main.meanSoFar,
        trace,
      });
    }
  }

  /** A reset leaves a stock beyond the trigger alone, so each new layer takes the trace nearest its own price. */
  private alignLayers({ layers }: Branch): void {
    if (layers.count === 1 && this.levels.length === 1 && this.levels[0] === layers.levelOf(0)) return;
    const both = [layers, this.main.layers];
    if (both.some(({ meshes }) => meshes.length > 1)) for (const each of both) each.separate();
    const levels = layers.meshes.map((_, i) => layers.levelOf(i));
    if (levels.length === this.levels.length && levels.every((level, i) => level === this.levels[i])) return;
    this.traces = levels.map((level) => {
      const distances = this.levels.map((other) => Math.abs(other - level));
      return this.traces[distances.indexOf(Math.min(...distances))].copy();
    });
    this.levels = levels;
  }
}
