/**
 * The closes that averages still to come have gathered. They are cut into blocks wherever one of those averages
 * begins, so each average is made of whole blocks, and a new close changes only the last.
 */
import { INSTANT } from "../timeline";
import type { DailyReset } from "./timeline";

export interface Block {
  /** The time of its first close, and how many it has. */
  readonly start: number;
  readonly closes: number;
}

/** What the averages hold at one time: after its reset, and then after its close. With no close they are one list. */
export interface Gathered {
  readonly beforeClose: readonly Block[];
  readonly afterClose: readonly Block[];
}

const NOTHING: Gathered = { beforeClose: [], afterClose: [] };

export function isIn({ earlierCloses }: DailyReset, { start }: Block): boolean {
  return earlierCloses.length > 0 && start > earlierCloses[0] - INSTANT;
}

function begins({ earlierCloses }: DailyReset, time: number): boolean {
  return Math.abs(earlierCloses[0] - time) <= INSTANT;
}

/** For each of the ascending `times`, which must include every close that is averaged. */
export function gatheredAt(resets: readonly DailyReset[], times: readonly number[]): Gathered[] {
  const averages = resets
    .filter(({ earlierCloses }) => earlierCloses.length > 0)
    .sort((first, second) => first.earlierCloses[0] - second.earlierCloses[0]);
  let running: DailyReset[] = [];
  let blocks: readonly Block[] = [];
  let begun = 0;
  return times.map((time) => {
    running = running.filter((reset) => reset.time > time + INSTANT);
    const beforeClose = keptFor(running, blocks);
    const begunBefore = begun;
    while (begun < averages.length && begins(averages[begun], time)) running.push(averages[begun++]);
    const last = beforeClose.at(-1);
    if (begun > begunBefore) blocks = [...beforeClose, { start: time, closes: 1 }];
    else if (last && hasClose(running[0], time))
      blocks = [...beforeClose.slice(0, -1), { start: last.start, closes: last.closes + 1 }];
    else blocks = beforeClose;
    return blocks.length > 0 ? { beforeClose, afterClose: blocks } : NOTHING;
  });
}

function hasClose({ earlierCloses }: DailyReset, time: number): boolean {
  return earlierCloses.some((close) => Math.abs(close - time) <= INSTANT);
}

/** A block at which none of the `running` averages begins joins the one before it, or is dropped. */
function keptFor(running: readonly DailyReset[], blocks: readonly Block[]): Block[] {
  const kept: Block[] = [];
  for (const block of blocks) {
    const last = kept.at(-1);
    if (running.some((reset) => begins(reset, block.start))) kept.push(block);
    else if (last) kept[kept.length - 1] = { start: last.start, closes: last.closes + block.closes };
  }
  return kept;
}

/** Whether averages that run together have the same closes. Without a calendar each counts back from its own date. */
export function shareCloses(resets: readonly DailyReset[]): boolean {
  const averages = resets.filter(({ earlierCloses }) => earlierCloses.length > 0);
  return averages.every((reset, i) =>
    averages.slice(i + 1).every((later) => {
      const start = Math.max(reset.earlierCloses[0], later.earlierCloses[0]);
      return start > reset.time - INSTANT || (hasClose(reset, start) && hasClose(later, start));
    }),
  );
}
