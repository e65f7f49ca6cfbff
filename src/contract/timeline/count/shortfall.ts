/**
 * Closes before a window opens count, so its right is used on the first day by every path that holds the count then,
 * even one that has since fallen back. What the other paths are worth goes by their shortfall: how much further the
 * stock is expected to move, from the first day until the right is used.
 */
import { closesAfterToday, closesUpTo, countCloses } from "../closes";
import { chanceBeyond, type Count, endsWhileWaiting, isDeep, missesOf, overshootAt, overshootOf } from "./countingRule";
import { type ByDistance, gainFromWeekday } from "./countingWalk";
import { LastWindow } from "./lastWindow";
import { areaOfRise, riseOfHeld } from "./rise";
import { shortfallOfWaiting } from "./uncalled";
import { chanceUnusable, moveIfHeld } from "./unusable";

/** Closes. What a cushion adds would take seconds to find for the longest windows. */
const LONGEST_WITH_CUSHION = 60;
/** Early counts are also less spread than a scaled overshoot would be. It is set against simulated walks. */
const EARLY_SELECTION = 1.3;
const NEGLIGIBLE = 0.01;

/** By today's distance. It is undefined where the right is sure to be used on its first day, or the count cannot matter. */
export function shortfallOf(count: Count): ByDistance | undefined {
  const { rule, depth, opens, hasHistory, valuationDate } = count;
  if (depth === 0) return withoutCushion(count);
  if (isDeep(count)) return undefined;
  if (rule.closes > LONGEST_WITH_CUSHION) {
    const { shorter, scale } = shorten(count);
    const ofShorter = shortfallOf(shorter);
    return ofShorter && ((start) => scale * ofShorter(start / scale));
  }
  const closes = countCloses(opens, valuationDate);
  const [plain, lost, rise] = [withoutCushion(count), chanceUnusable(count, opens), riseOfHeld(count)];
  const { mean } = overshootOf(rule);
  const afterLoss = overshootAt(rule, depth).mean - mean;
  const whole = (start: number, ofPlain: number): number => ofPlain + afterLoss * (lost?.(start) ?? 0) + rise(start);
  if (hasHistory || closes > rule.closes) return (start) => whole(start, plain?.(start) ?? 0);

  // A fresh count differs from the mean only by the weekday, which matters where it is met beyond the cushion.
  const beyond = chanceBeyond(rule, depth);
  // Counts that are met early are met further out, which leaves the others further short of the cushion.
  const slope = (overshootAt(rule, 1.01 * depth).mean - mean - afterLoss) / 0.01;
  const move = moveIfHeld(count);
  return (start) => {
    const further = move(start) - (mean - start) * (1 - (lost?.(start) ?? 0));
    return whole(
      start,
      mean -
        start +
        beyond * ((plain?.(start) ?? 0) - mean + start) +
        (EARLY_SELECTION * further * (slope - afterLoss)) / mean,
    );
  };
}

/**
 * The same for a window that closes at `end`, where a path that is left stops short. On the last day on which a count
 * that has been held is still held, that is known exactly, and it gives way to the whole shortfall from there.
 */
export function shortfallUntil(count: Count, end: number): ByDistance | undefined {
  const { rule, depth, hasHistory, valuationDate } = count;
  const whole = shortfallOf(count);
  const { mean } = overshootOf(rule);
  if (whole && endsWhileWaiting(count)) {
    const waiting = shortfallOfWaiting(count);
    return (start) => whole(start) + waiting(start);
  }
  const unbroken = hasHistory ? 0 : closesAfterToday(rule.closes, valuationDate)[rule.closes - 1];
  const known = { ...count, opens: Math.max(count.opens, Math.min(end, unbroken)) };
  const share = Math.exp((known.opens - end) / (mean * mean));
  if (!whole || depth > 0 || share < NEGLIGIBLE) return whole;
  const [lost, move] = [chanceUnusable(known, known.opens), moveIfHeld(known)];
  return (start) => (1 - share) * whole(start) + share * ((mean - start) * (lost?.(start) ?? 0) + move(start));
}

function withoutCushion({ rule, opens, hasHistory, valuationDate }: Count): ByDistance | undefined {
  const count = countCloses(opens, valuationDate);
  if (hasHistory && count < missesOf(rule)) return undefined;
  if (!hasHistory && count <= rule.closes) {
    const { mean } = overshootOf(rule);
    const fromWeekday = valuationDate === undefined ? () => 0 : gainFromWeekday(rule, valuationDate);
    return (start) => mean - start + fromWeekday(-start);
  }
  const closes = closesUpTo(opens, Math.min(count, rule.closes), valuationDate);
  return LastWindow.endingWith(rule, closes, valuationDate).shortfall(closes[0], closes.length);
}

/** Years before the opening from which a touch of the mean overshoot leaves as much shortfall, over all starts. */
export function leadOf(count: Count): number {
  const { rule, depth, opens, valuationDate } = count;
  if (depth > 0 && rule.closes > LONGEST_WITH_CUSHION) {
    const { shorter, scale } = shorten(count);
    return scale * scale * leadOf(shorter);
  }
  const closes = closesUpTo(opens, rule.closes, valuationDate);
  const { mean } = overshootAt(rule, depth);
  const ofLosses = LastWindow.endingWith(rule, closes, valuationDate).areaOfShortfall(mean - overshootOf(rule).mean);
  const area = depth > 0 ? ofLosses + areaOfRise(count) : ofLosses;
  return opens - closes[0] - (2 * area - mean * mean);
}

/** A walk looks alike on every scale, so a shorter window with the same share of Days serves, `scale` times nearer. */
function shorten({ rule, depth, opens, ends, hasHistory }: Count): { shorter: Count; scale: number } {
  const days = 1 + Math.round(((rule.days - 1) * (LONGEST_WITH_CUSHION - 1)) / (rule.closes - 1));
  const short = { days, closes: LONGEST_WITH_CUSHION };
  const scale = overshootOf(rule).mean / overshootOf(short).mean;
  const sooner = short.closes / rule.closes;
  const shorter = {
    rule: short,
    depth: depth / scale,
    opens: opens * sooner,
    ends: ends * sooner,
    hasHistory,
    valuationDate: undefined,
  };
  return { shorter, scale };
}
