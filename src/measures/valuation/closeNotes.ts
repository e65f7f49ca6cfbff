/** What the explanation says of counted triggers and averaged resets. The sizes are those in docs/daily-closes.md. */
import type { ResolvedTimeline } from "../../contract/timeline";
import { isAveraged } from "../../engine/resetJump";
import { AIMS, doubtOf, DOUBTS_IN_AIM } from "./doubt";

/** The error that a warning names, in doubts. */
const WORST_IN_DOUBTS = 5;

function subjectOf(sign: number): string {
  return `Days of Window on a ${sign > 0 ? "call" : "put"}`;
}

export function notesOnStandIns(timeline: ResolvedTimeline): string[] {
  const notes: string[] = [];
  for (const sign of [1, -1]) {
    const windows = timeline.counted.filter((window) => window.sign === sign);
    if (windows.length === 0) continue;
    const means = windows.every(({ isLoneDate }) => isLoneDate)
      ? "the chance that the count is held on each date"
      : "a shifted trigger and a delay";
    notes.push(`${subjectOf(sign)} is approximated by ${means}, as a rule to ${AIMS.counts} points.`);
  }
  const averaged = timeline.resets.filter(isAveraged);
  if (averaged.length === 0) return notes;
  const means = averaged.some(({ earlier }) => earlier)
    ? "the stock at a few times in the period"
    : "an earlier reset with the same moments";
  return [...notes, `Average days is approximated by ${means}, as a rule to ${AIMS.averages} points.`];
}

/** Where the stand-ins serve whatever the doubt: by choice, or since solving close by close is out of reach. */
export function notesOnDoubt(timeline: ResolvedTimeline, isByChoice: boolean): string[] {
  const { points, because, aim } = doubtOf(timeline, timeline.parity);
  const reason = isByChoice
    ? "Accuracy Quick does not solve close by close"
    : "These terms would take too long to solve close by close";
  if (DOUBTS_IN_AIM * points <= aim) return isByChoice ? [] : [`${reason}.`];
  const most = Number(Math.max(2 * aim, WORST_IN_DOUBTS * points).toPrecision(1));
  const size = `${most} ${most === 1 ? "point" : "points"}`;
  return [`${reason}, and the price can be ${size} off, since ${because}. That size is an estimate, not a bound.`];
}

export function notesOnDailySolve({ counted, resets }: ResolvedTimeline): string[] {
  const notes = [1, -1].flatMap((sign) => {
    const windows = counted.filter((window) => window.sign === sign);
    if (windows.length === 0) return [];
    const how = windows.some(({ days, closes }) => days > 1 && days < closes)
      ? "The closes that met the trigger are approximated by their number and one age, to about 0.03 points"
      : "Only the lattice approximates it, to about 0.02 points";
    return [`${subjectOf(sign)} is followed close by close. ${how}.`];
  });
  if (resets.some(isAveraged))
    notes.push("Average days is followed close by close. Only the lattice approximates it, to about 0.02 points.");
  return notes;
}
