/** Judges from the terms and the market how far off the stand-ins for counts and averages are likely to be. */
import type { ResolvedTimeline } from "../../../contract/timeline";
import { isPastTrigger } from "../../../contract/timeline/count/counted";
import { doubtOfAverages } from "./averages";
import { CALL_CAUSES } from "./calls";
import { type Cause, combined, type Doubt, NO_DOUBT } from "./doubt";
import { EVENT_CAUSES } from "./events";
import { Exposure } from "./exposure";
import { JUMP_CAUSES } from "./jumps";
import { MedianPath } from "./medianPath";
import { PUT_CAUSES } from "./puts";

/** Points. The stand-ins serve while the aim is this many times the doubt. */
export const AIMS = { counts: 0.05, averages: 0.02 };
export const DOUBTS_IN_AIM = 2.5;

export const COUNT_CAUSES: readonly Cause[] = [...CALL_CAUSES, ...PUT_CAUSES, ...JUMP_CAUSES, ...EVENT_CAUSES];
/** The places among those of the causes that apply to each right. */
const [OF_CALLS, OF_PUTS] = [PUT_CAUSES, CALL_CAUSES].map((others) =>
  COUNT_CAUSES.flatMap((cause, i) => (others.includes(cause) ? [] : [i])),
);

/** The points at stake for each of `COUNT_CAUSES`, over all the counted windows. */
export function stakesOf(timeline: ResolvedTimeline, parity: number): number[] {
  const stakes = COUNT_CAUSES.map(() => 0);
  if (isCalledToday(timeline, parity)) return stakes;
  const path = new MedianPath(timeline, parity);
  for (const counted of timeline.counted) {
    const exposure = new Exposure(counted, timeline, path);
    for (const i of counted.sign > 0 ? OF_CALLS : OF_PUTS) stakes[i] += Math.abs(COUNT_CAUSES[i].stake(exposure));
  }
  return stakes;
}

/** That of the counts or that of the averages, whichever is larger, and the aim for a bond with these terms. */
export function doubtOf(timeline: ResolvedTimeline, parity: number): Doubt & { readonly aim: number } {
  const [ofCounts, ofAverages] = [doubtOfCounts(timeline, parity), doubtOfAverages(timeline)];
  const { points, because } = ofCounts.points > ofAverages.points ? ofCounts : ofAverages;
  return { points, because, aim: timeline.counted.length > 0 ? AIMS.counts : AIMS.averages };
}

function doubtOfCounts(timeline: ResolvedTimeline, parity: number): Doubt {
  return timeline.counted.length > 0 ? combined(COUNT_CAUSES, stakesOf(timeline, parity)) : NO_DOUBT;
}

/** The count is held and the issuer has nothing to wait for, so the price is the called value. */
function isCalledToday({ counted, conversionFrom, resets, credit }: ResolvedTimeline, parity: number): boolean {
  const mayWait = conversionFrom > 0 || credit.cashSpread !== 0 || resets.some(({ cap }) => cap > 1);
  return counted.some(
    (call) =>
      !mayWait &&
      call.sign > 0 &&
      !call.mayHold &&
      call.cushion === 0 &&
      call.window.from === 0 &&
      isPastTrigger(call, parity),
  );
}
