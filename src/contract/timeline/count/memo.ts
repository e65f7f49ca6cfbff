import { LRUCache } from "lru-cache";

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
