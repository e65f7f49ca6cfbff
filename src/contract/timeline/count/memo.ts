import { LRUCache } from "lru-cache";
import type { Rule } from "./countingRule";

/** Keeps the last `max` results, which must depend on their key alone. */
export function memo<Result extends object>(max: number): (key: string, find: () => Result) => Result {
  const results = new LRUCache<string, Result>({ max });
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
