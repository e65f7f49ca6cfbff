/** The chance that a counted right cannot be used by a date, by today's distance past the trigger. */
import { DAYS_PER_YEAR } from "../../time";
import { CloseLattice, DAY } from "./closeLattice";
import { closesAfterToday, closesUpTo, countCloses, lastDayOf, YEARS_PER_CLOSE } from "../closes";
import { type Count, missesOf, type Rule } from "./countingRule";
import { type ByDistance, chanceMet, closesRemembered, touchChance } from "./countingWalk";
import { hasFewHistories, neverHeld } from "./histories";
import { LastWindow } from "./lastWindow";
import { bytesIn, keyOf, memo } from "./memo";

/** How far beyond the trigger the first close to miss it stands, on average. */
const FIRST_MISS = 0.7 * DAY;
/** A count lost in less than a window has fallen faster, and stays lost longer. It is set against simulated walks. */
const QUICK_LOSS = 0.13;

interface Chances {
  readonly lattice: CloseLattice;
  readonly kept: Float64Array;
}

const stillLostFor = memo<Chances>(16, ({ kept }) => 4 * bytesIn([kept]));
const neverHeldFor = memo<ReturnType<typeof neverHeld>>(24, ({ kept }) => bytesIn(kept));

/** That the count is held at no time from the opening to `time`. It is undefined where the start is forgotten. */
export function chanceUnusable(
  { rule, opens, hasHistory, valuationDate }: Count,
  time: number,
): ByDistance | undefined {
  const [opensAfter, count] = [countCloses(opens, valuationDate), countCloses(time, valuationDate)];
  if (!hasHistory && count < rule.closes) return chanceUnmet(rule, count, valuationDate);
  // A count that is met from nothing lasts until a whole window has passed.
  const before = hasHistory ? opensAfter : Math.max(opensAfter, rule.closes);
  const [toGo, after] = [Math.min(before, rule.closes), Math.max(0, count - before)];
  if (toGo < missesOf(rule) || after + rule.closes - rule.days > closesRemembered(rule)) return undefined;
  const closes = closesAfterToday(before + after, valuationDate).slice(-toGo - after);
  if (after > 0 && hasFewHistories(rule)) return chanceNeverHeld(rule, rule.closes - toGo, closes, valuationDate);
  const window = LastWindow.endingWith(rule, closes.slice(0, toGo), valuationDate);
  if (after === 0) return window.lattice.chanceFrom(closes[0], window.chances[toGo]);
  const { lattice, kept } = stillLostFor(`${window.key} ${toGo} ${after}`, () => stillLost(window, toGo, after));
  return lattice.chanceFrom(closes[0], kept);
}

/** No close before the opening's own window matters, so one walk back serves every opening and every date. */
function chanceNeverHeld(
  rule: Rule,
  pastHits: number,
  closes: readonly number[],
  valuationDate: number | undefined,
): ByDistance {
  const lastDay = lastDayOf(closes, valuationDate);
  const { lattice, kept } = neverHeldFor(`${keyOf(rule, lastDay)} ${pastHits}`, () =>
    neverHeld(rule, pastHits, closesRemembered(rule) + rule.days - pastHits, lastDay),
  );
  return lattice.chanceFrom(closes[0], kept[closes.length]);
}

/** The mean of the walk's move up to the opening, counting only the walks that hold the count then. */
export function moveIfHeld({ rule, opens, hasHistory, valuationDate }: Count): ByDistance {
  const count = countCloses(opens, valuationDate);
  const isFresh = !hasHistory && count < rule.closes;
  if (count < (isFresh ? rule.days : missesOf(rule))) return () => 0;
  const closes = closesUpTo(opens, Math.min(count, rule.closes), valuationDate);
  const window = LastWindow.endingWith(isFresh ? mirrorOf(rule) : rule, closes, valuationDate);
  const move = window.moveIfLost(closes[0], closes.length);
  return (start) => -move(isFresh ? -start : start);
}

/** Within one window, to meet a fresh count is to lose this one on the other side of the trigger. */
function mirrorOf(rule: Rule): Rule {
  return { days: missesOf(rule), closes: rule.closes };
}

function chanceUnmet(rule: Rule, count: number, valuationDate: number | undefined): ByDistance {
  if (count < rule.days) return () => 1;
  const closes = closesAfterToday(count, valuationDate);
  const mirror = LastWindow.endingWith(mirrorOf(rule), closes, valuationDate);
  const met = mirror.lattice.chanceFrom(closes[0], mirror.chances[count]);
  return (start) => 1 - met(-start);
}

/** That a fresh count which is not met within the first `known` closes is not met within the rest. */
function chanceToStayUnmet(rule: Rule, closes: readonly number[], known: number): ByDistance {
  if (closes.length <= known) return () => 1;
  const [metEarly, met] = [chanceMet(rule, closes.slice(0, known)), chanceMet(rule, closes)];
  return (distance) => (1 - met(distance)) / (1 - metEarly(distance));
}

/**
 * The chance that the count is lost by the window's last close and not met again in the closes `after` it. A count that
 * is lost is next met as a fresh one that began at its first miss.
 */
function stillLost({ rule, lattice, chances, lastDay }: LastWindow, toGo: number, after: number): Chances {
  const wider = new CloseLattice((rule.closes + after) * YEARS_PER_CLOSE * DAYS_PER_YEAR + 2);
  const closes = closesUpTo(0, toGo, lastDay);
  const firstMisses = closes.slice(0, toGo - missesOf(rule) + 1).map((time, i) => {
    const later = closesAfterToday(toGo - i - 1 + after, lastDay && lastDay + Math.round(time * DAYS_PER_YEAR));
    const lost = 1 + lattice.overMisses(chances[toGo - i]) / lattice.overMisses(Float64Array.from(lattice.weights));
    const unmet = chanceToStayUnmet(rule, later, rule.closes - 1);
    const power = 1 - QUICK_LOSS * (1 - (toGo - i) / rule.closes);
    const stays = (distance: number): number => unmet(distance) ** power;
    return { wait: time - closes[0], lost, stays, stayed: stays(FIRST_MISS) };
  });
  const staysFromAbove = (distance: number): number => {
    let [reached, lost, stayed] = [0, 0, 0];
    for (const miss of firstMisses.slice(1)) {
      const arrives = touchChance(distance + FIRST_MISS, miss.wait) - reached;
      reached += arrives;
      lost += arrives * miss.lost;
      stayed += arrives * miss.lost * miss.stayed;
    }
    return lost > 0 ? stayed / lost : 1;
  };
  const offset = (wider.nodes.length - lattice.nodes.length) / 2;
  const keptAt = (x: number, node: number): number => {
    const isWithin = node >= offset && node < offset + lattice.nodes.length;
    const [kept, weight] = [isWithin ? chances[toGo][node - offset] : 0, wider.weights[node]];
    if (x > 0 && !isWithin) return 0;
    return x < 0 ? (kept + weight) * firstMisses[0].stays(-x * DAY) - weight : kept * staysFromAbove(x * DAY);
  };
  return { lattice: wider, kept: wider.map(keptAt) };
}
