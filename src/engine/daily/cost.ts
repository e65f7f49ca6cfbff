/** Roughly what a plan takes, in nodes that are each stepped once. It is known before any is. */
import { noticeMethod } from "../calledValue";
import { dependsOnLevel } from "../resetJump";
import { SPLIT } from "./lattice";
import { meansFor } from "./layMeans";
import type { Means } from "./means";
import type { Plan } from "./plan";
import { gapAround } from "./reach";
import { CUBIC } from "./stencils";
import type { DailyStop } from "./stops";
import type { DailyTimeline } from "./timeline";

/** In nodes: a history's band, setting up a step and each sheet in it, and a notice period that has no closed form. */
const NODES = { band: 33, step: 500, sheet: 130, notice: 4_000 };
/** Times as much: on a date, and for each sheet that a reset reads. */
const TIMES = { date: 7, source: 1.7 };
/** A row of means keeps about this many rows' width beyond the stock's own reach. */
const ROWS_BEYOND = 7;

export function costOf(plan: Plan): number {
  const { timeline, stops, levels } = plan;
  const { dividends, resets, credit } = timeline;
  const needLevels = [...dividends.filter(({ cash }) => cash > 0), ...resets.filter(dependsOnLevel)];
  const layersUntil = needLevels.reduce((last, { time }) => Math.max(last, time), 0);
  const layersAt = ({ time, resets }: DailyStop): number => (time < layersUntil ? levels[resets].count : 1);
  const parts = credit.cashSpread === 0 ? 1 : 2;
  let means: Means | undefined;
  let cost = 0;
  for (let index = stops.length - 1; index > 0; index--) {
    const [before, stop] = [stops[index - 1], stops[index]];
    const { date, gathered } = stop;
    if (gathered.afterClose.length > gathered.beforeClose.length) means = means?.withoutLast();
    let sources = 0;
    if (date?.reset) {
      const { panelEnds } = levels[before.resets];
      means = meansFor(plan, index, Math.exp((panelEnds[0] + panelEnds[panelEnds.length - 1]) / 2));
      sources = CUBIC ** gathered.beforeClose.length * (layersAt(stop) > 1 ? levels[stop.resets].order + 1 : 1);
    }
    const [base, others] = nodesAt(plan, index - 1, means);
    const times = date ? TIMES.date : before.isFine ? SPLIT : 1;
    const nodes = parts * (base + others) * times + TIMES.source * sources * base;
    cost += layersAt(before) * (NODES.step + NODES.sheet * (means?.count ?? 1) + nodes);
    if (solvesNotice(timeline, before)) cost += NODES.notice;
  }
  return cost;
}

/** Those of history 0, and those of all the others. */
function nodesAt({ timeline, stops, cones, coarse }: Plan, index: number, means: Means | undefined): number[] {
  const { time, phase, close, gathered } = stops[index];
  const cone = (cones[index].high - cones[index].low) / coarse.spacing;
  const others = NODES.band * (Math.min(phase.histories.length, 1 + close * close) - 1);
  const block = gathered.afterClose.at(-1);
  if (!means || !block) return [cone, others];
  const { last, perRow } = means;
  const reach = gapAround(timeline, block.start, time, 0).high + (ROWS_BEYOND / 2) * last.spacing;
  const beside = phase.edges.map(Math.log).map((edge) => last.positionOf(edge + reach) - last.positionOf(edge - reach));
  return [
    perRow * (cone + last.count * Math.min(cone, (2 * reach) / coarse.spacing)),
    perRow * others * (1 + Math.max(0, ...beside)),
  ];
}

function solvesNotice(timeline: DailyTimeline, { time: start, openAfter }: DailyStop): boolean {
  if (timeline.notice === 0 || openAfter.calls.length === 0) return false;
  const end = start + timeline.notice;
  const period = { timeline, start, end, paysAfter: start, paysUntil: end, redemption: 100, level: 1 };
  return noticeMethod(period) !== "bond plus call";
}
