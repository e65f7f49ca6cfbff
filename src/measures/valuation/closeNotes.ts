/** What the explanation says of counted triggers and averaged resets. The sizes are those in docs/daily-closes.md. */
import type { Convertible } from "../../contract/terms";
import type { ResolvedTimeline } from "../../contract/timeline";
import { SLIGHT_OVERLAP } from "../../contract/timeline/average/choice";
import { isAveraged } from "../../engine/resetJump";
import type { ResetEvent, Timeline } from "../../engine/timeline";
import { offBy, weaknessOf } from "./weakSpots";

const WIDE_OVERLAP = 0.35;

export function notesOnCounts(timeline: ResolvedTimeline, convertible: Convertible): string[] {
  const notes: string[] = [];
  for (const sign of [1, -1]) {
    const windows = timeline.counted.filter((window) => window.sign === sign);
    if (windows.length === 0) continue;
    const means = windows.every(({ isLoneDate }) => isLoneDate)
      ? "the chance that the count is held on each date"
      : "a shifted trigger and a delay";
    const note = `Days of Window on a ${sign > 0 ? "call" : "put"} is approximated by ${means}`;
    notes.push(`${note}, as a rule to 0.05 points.${weaknessOf(windows, timeline, convertible)}`);
  }
  return notes;
}

export function notesOnAverages({ resets }: Timeline): string[] {
  const averaged = resets.filter(isAveraged);
  if (averaged.length === 0) return [];
  const means = averaged.some(({ earlier }) => earlier)
    ? "the stock at a few times in the period"
    : "an earlier reset with the same moments";
  return [`Average days is approximated by ${means}, as a rule to 0.02 points.${weaknessOfAverages(averaged)}`];
}

function weaknessOfAverages(averaged: readonly ResetEvent[]): string {
  const { overlap = 0 } = averaged[0];
  if (overlap > WIDE_OVERLAP) return offBy(2, "so many of one reset's closes come before the reset ahead of it");
  return overlap > SLIGHT_OVERLAP ? offBy(0.3, "one reset's closes begin before the reset ahead of it") : "";
}
