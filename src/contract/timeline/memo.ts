import { LRUCache } from "lru-cache";

/** Keeps the last `max` results, which must depend on their key alone. */
export function memo<Result extends object>(max: number): (key: string, find: () => Result) => Result {
  const results = new LRUCache<string, Result, () => Result>({ max, memoMethod: (_, __, { context }) => context() });
  return (key, find) => results.memo(key, { context: find });
}
