/** Cuts a timeline into steps of a day or less. */
import { firstCouponAfter } from "../cashFlows";
import type { OpenRights } from "../rights";
import { convertsEarly, openAt, scheduleOf, type Stop } from "../schedule";
import { INSTANT } from "../timeline";
import { type Gathered, gatheredAt } from "./blocks";
import type { Phase } from "./histories";
import { SPLIT } from "./lattice";
import { triggersOf } from "./limits";
import type { DailyReset, DailyTimeline, DailyWindow } from "./timeline";

export interface DailyStop {
  readonly time: number;
  /** Where the rights change or parity jumps. */
  readonly date: Stop | undefined;
  readonly coupon: number;
  /** The latest close by its number, whether it is at this very time, and the counts that run after it. */
  readonly close: number;
  readonly isClose: boolean;
  readonly phase: Phase;
  /** How many resets have come, this time's included. */
  readonly resets: number;
  readonly gathered: Gathered;
  /** Whether the value just after it is solved on the fine lattice. */
  readonly isFine: boolean;
  /** The rights from here to the next stop, and whether converting is worth a look there. */
  readonly openAfter: OpenRights;
  readonly mayConvert: boolean;
}

/** Of a step, in nodes, so that its weights reach over three and a half deviations. */
const MOST_VARIANCE = 1.2;
/** In logs: a few nodes at the highest usual volatility. */
const BESIDE = 0.12;

export function stopsOf(timeline: DailyTimeline, phases: readonly Phase[], spacing: number): DailyStop[] {
  const { closes, coupons, resets, variance, day } = timeline;
  const dates = scheduleOf(timeline).stops;
  const times = timesOf(timeline, dates);
  const fineDays = fineDaysOf(timeline);
  const gathered = gatheredAt(resets, times);
  const stops: DailyStop[] = [];
  let [date, close, phase, reset] = [0, 0, 0, 0];
  for (const [i, time] of times.entries()) {
    const isNow = (other: number | undefined): boolean => other !== undefined && other <= time + INSTANT;
    const isClose = isNow(closes.at(close + 1));
    if (isClose) close++;
    if (phases.at(phase + 1)?.firstClose === close) phase++;
    while (isNow(resets.at(reset)?.time)) reset++;
    const due = i > 0 ? coupons.at(firstCouponAfter(coupons, time - INSTANT)) : undefined;
    const next = times.at(i + 1) ?? time;
    const stop = {
      time,
      date: isNow(dates[date].time) ? dates[date++] : undefined,
      coupon: due && isNow(due.end) ? due.amount : 0,
      close,
      isClose,
      phase: phases[phase],
      resets: reset,
      gathered: gathered[i],
      isFine: fineDays.some((start) => time > start - INSTANT && time < start + day - INSTANT),
      openAfter: openAt(timeline, (time + next) / 2, true),
      mayConvert: convertsEarly(timeline, time, next),
    };
    stops.push(stop);
    const pieces = Math.ceil(
      variance.between(time, next) / (MOST_VARIANCE * (spacing / (stop.isFine ? SPLIT : 1)) ** 2),
    );
    for (let piece = 1; piece < pieces; piece++)
      stops.push({
        ...stop,
        time: time + ((next - time) * piece) / pieces,
        date: undefined,
        coupon: 0,
        isClose: false,
        gathered: { beforeClose: gathered[i].afterClose, afterClose: gathered[i].afterClose },
      });
  }
  return stops;
}

/** The starts of the days on which the value beside a barrier or a trigger matters node by node. */
function fineDaysOf({ calls, puts, resets, day }: DailyTimeline): number[] {
  const windows = [...calls, ...puts].filter(({ from, to }) => to > from);
  const barriers = windows.filter((right) => !right.counter || triggersOf([right]).length > 0);
  return [
    // Delta and gamma depend on the first two.
    0,
    day,
    // The value jumps at a trigger on its window's last day.
    ...windows.filter((right) => triggersOf([right]).length > 0).map(({ to }) => to - day),
    // So it does before a reset that the issuer can forestall, and many paths land beside the barrier.
    ...resets
      .filter((reset) => barriers.some((right) => isFeltAt(right, reset)))
      .flatMap(({ time }) => [time - day, time]),
  ];
}

/** With an offset, as for a step-down or an average that has begun, a reset can move any parity. */
function isFeltAt({ from, to, trigger, price }: DailyWindow, { time, multiplier, offset }: DailyReset): boolean {
  const distance = offset > 0 ? 0 : Math.log(((trigger || price) * multiplier) / 100);
  return from <= time + INSTANT && to > time && Math.abs(distance) < BESIDE;
}

function timesOf({ maturity, day, coupons, resets }: DailyTimeline, dates: readonly Stop[]): number[] {
  const days = Array.from({ length: Math.ceil(maturity / day) }, (_, i) => i * day);
  const all = [
    ...days,
    ...dates.map(({ time }) => time),
    ...coupons.map(({ end }) => end),
    ...resets.flatMap(({ earlierCloses }) => earlierCloses),
  ].sort((first, second) => first - second);
  const times = [0];
  for (const time of all) if (time > times[times.length - 1] + INSTANT && time < maturity - INSTANT) times.push(time);
  return [...times, maturity];
}
