/** Resolves dated terms into the timeline of the close-by-close solver. */
import type { Counter, DailyReset, DailyTimeline, DailyWindow } from "../../engine/daily/timeline";
import type { Window } from "../../engine/timeline";
import type { Convertible, ExerciseWindow } from "../terms";
import { DAYS_PER_YEAR, SAME_TIME } from "../time";
import { resolveTimeline } from ".";
import { closesToCome, fromPastCloses, type StatedReset } from "./average";
import { closesAfterToday, countCloses, YEARS_PER_CLOSE } from "./closes";
import { type ResetRule, statedResets } from "./resets";
import { type Stated, statedCalls, statedPuts } from "./stated";

export function resolveDailyTimeline(convertible: Convertible, rule: ResetRule): DailyTimeline {
  const { bond, market, settings } = convertible;
  const { valuationDate } = market;
  const oneTouch = (right: ExerciseWindow): ExerciseWindow => ({ ...right, days: undefined });
  const plainBond = { ...bond, calls: bond.calls?.map(oneTouch), puts: bond.puts?.map(oneTouch), resets: undefined };
  const plain = resolveTimeline({ ...convertible, bond: plainBond }, rule);
  const { maturity, notice } = plain;
  const [calls, puts] = [statedCalls(convertible, maturity - notice), statedPuts(convertible, maturity)];
  const callCounters = countersOf(calls, 1, valuationDate);
  const putCounters = countersOf(puts, -1, valuationDate);
  const counted = (window: Window, counter: Counter | undefined, trigger: number): DailyWindow =>
    counter ? { ...window, trigger, counter } : window;
  return {
    ...plain,
    calls: plain.calls.map((call, i) => counted(call, callCounters[i], settings?.callCushion ? call.trigger : 0)),
    puts: plain.puts.map((put, i) => counted(put, putCounters[i], Infinity)),
    resets: statedResets(convertible, rule).map((reset) => dailyReset(reset, convertible)),
    counters: [...new Set([...callCounters, ...putCounters])].filter((counter) => counter !== undefined),
    closes: [0, ...closesAfterToday(countCloses(maturity, valuationDate), valuationDate)],
    day: valuationDate === undefined ? YEARS_PER_CLOSE : 1 / DAYS_PER_YEAR,
  };
}

/** One for each of the rights that counts closes. Those with the same rule and closes in common share one. */
function countersOf(
  rights: readonly Stated[],
  sign: 1 | -1,
  valuationDate: number | undefined,
): (Counter | undefined)[] {
  const latest = new Map<string, Counter & { last: number }>();
  const counters = new Map<Stated, Counter>();
  const countsFrom = ({ window, terms }: Stated): number =>
    countCloses(window.from, valuationDate) - (terms.window ?? terms.days ?? 0) + 1;
  for (const right of [...rights].sort((first, second) => countsFrom(first) - countsFrom(second))) {
    const { days, window = days } = right.terms;
    if (days === undefined || window === undefined) continue;
    const { trigger, to } = right.window;
    const [first, last] = [countsFrom(right), countCloses(to, valuationDate)];
    const rule = `${days} of ${window} at ${trigger}`;
    const running = latest.get(rule);
    const counter = running && running.last + 1 >= first ? running : { trigger, sign, days, window, first, last };
    counter.last = Math.max(counter.last, last);
    latest.set(rule, counter);
    counters.set(right, counter);
  }
  return rights.map((right) => counters.get(right));
}

function dailyReset(stated: StatedReset, convertible: Convertible): DailyReset {
  const { event, days } = stated;
  if (days === 1) return { ...event, earlierCloses: [], onEarlier: 0 };
  const closes = closesToCome(stated, convertible);
  const earlierCloses = closes.filter((time) => time < event.time - SAME_TIME);
  const fromPast = fromPastCloses(stated, closes.length, convertible);
  const perClose = event.multiplier / days;
  return {
    ...event,
    offset: fromPast,
    fromPast,
    multiplier: perClose * closes.length,
    earlierCloses,
    onEarlier: perClose * earlierCloses.length,
  };
}
