import { LRUCache } from "lru-cache";
import type { Rule } from "./countingRule";

/** About what an object costs beside its numbers. */
const OVERHEAD = 200;

export function bytesIn(lists: readonly ArrayLike<number>[]): number {
  return lists.reduce((sum, { length }) => sum + OVERHEAD + 8 * length, OVERHEAD);
}

/**
 * Keeps the latest results, which must depend on their key alone. A book is priced in the same order each time, so one
 * that needs more than `megabytes` of them finds none again.
 */
export function memo<Result extends object>(
  megabytes: number,
  bytesOf: (result: Result) => number,
): (key: string, find: () => Result) => Result {
  const results = new LRUCache<string, Result>({ maxSize: megabytes * 1e6, sizeCalculation: bytesOf });
  return (key, find) => {
    const known = results.get(key);
    if (known) return known;
    const found = find();
    results.set(key, found);
    return found;
  };
}

/** What a rule does depends on a date only through its weekday. */
export function keyOf({ days, closes }: Rule, date: number | undefined): string {
  return `${days} ${closes} ${date && date % 7}`;
}
