import { noticeMethod } from "../calledValue";
import { dependsOnLevel } from "../resetJump";
import { SPLIT } from "./lattice";
import { carriedBefore } from "./means";
import type { Plan } from "./plan";
import type { DailyStop } from "./stops";
import type { DailyTimeline } from "./timeline";

/** In nodes: a history's band, setting up a step, and a notice period that has no closed form. */
const NODES = { band: 35, step: 200, notice: 4_000 };
/** Times as much: through an averaging period, and on a date. */
const TIMES = { means: 70, date: 12 };

/** Roughly what a plan takes, as a number of nodes that are each stepped once. It is known before any is. */
export function costOf({ timeline, stops, cones, levels, coarse }: Plan): number {
  const { dividends, resets, credit } = timeline;
  const needLevels = [...dividends.filter(({ cash }) => cash > 0), ...resets.filter(dependsOnLevel)];
  const layersUntil = needLevels.reduce((last, { time }) => Math.max(last, time), 0);
  return stops.reduce((sum, stop, i) => {
    const { time, phase, close, date, isFine } = stop;
    const histories = Math.min(phase.histories.length, 1 + close * close);
    const nodes = (cones[i].high - cones[i].low) / coarse.spacing + NODES.band * histories;
    const sheets = (credit.cashSpread === 0 ? 1 : 2) * (carriedBefore(timeline, stop.resets, time) ? TIMES.means : 1);
    const ofLayer = NODES.step + nodes * sheets * (date ? TIMES.date : isFine ? SPLIT : 1);
    const layers = time <= layersUntil ? levels[stop.resets].count : 1;
    return sum + layers * ofLayer + (solvesNotice(timeline, stop) ? NODES.notice : 0);
  }, 0);
}

function solvesNotice(timeline: DailyTimeline, { time: start, openAfter }: DailyStop): boolean {
  if (timeline.notice === 0 || openAfter.calls.length === 0) return false;
  const end = start + timeline.notice;
  const period = { timeline, start, end, paysAfter: start, paysUntil: end, redemption: 100, level: 1 };
  return noticeMethod(period) !== "bond plus call";
}
