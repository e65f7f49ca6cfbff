import { LRUCache } from "lru-cache";

/** Plain data spelt out in full as numbers, which is quicker to make, hash and keep than its JSON. */
export interface Content {
  readonly numbers: readonly number[];
  readonly hash: number;
}

const NUMBER = 0;
const WORD = 1;
const LIST = 2;
const RECORD = 3;
const KINDS = 4;

/** Property names and choices. Jobs hold no free text, so this stays small. */
const words = new Map<unknown, number>();

function wordNumber(word: unknown): number {
  let number = words.get(word);
  if (number === undefined) words.set(word, (number = words.size));
  return number;
}

/** Reused, so that only the finished spelling is allocated. */
const scratch: number[] = [];
let used = 0;

function put(name: number, kind: number, payload: number): void {
  scratch[used++] = name * KINDS + kind;
  scratch[used++] = payload;
}

/** Each value is a tag of its name and kind, then its payload, so different data never spell alike. */
function spell(name: number, value: unknown): void {
  if (typeof value === "number") put(name, NUMBER, value);
  else if (typeof value !== "object" || value === null) put(name, WORD, wordNumber(value));
  else if (Array.isArray(value)) {
    put(name, LIST, value.length);
    for (const item of value) spell(0, item);
  } else {
    put(name, RECORD, 0);
    const countAt = used - 1;
    for (const key in value) {
      const property = (value as Record<string, unknown>)[key];
      if (property === undefined) continue;
      spell(wordNumber(key), property);
      scratch[countAt]++;
    }
  }
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

export function contentOf(data: object): Content {
  used = 0;
  spell(0, data);
  const numbers = scratch.slice(0, used);
  let hash = 0;
  for (const number of numbers) {
    double[0] = number;
    hash = Math.imul(hash ^ halves[0], 0x9e3779b1) ^ halves[1];
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 13;
  }
  // Thirty bits stay a small integer, which a Map looks up fastest.
  return { numbers, hash: hash >> 2 };
}

/** Bounds memory when the terms have long schedules. */
const MOST_NUMBERS = 2_000_000;

/** Keeps the values last used. The hash only finds an entry: a hit needs the whole content to match. */
export class ContentCache<Value> {
  private readonly entries: LRUCache<number, { numbers: readonly number[]; value: Value }>;

  constructor(capacity: number) {
    this.entries = new LRUCache({
      max: capacity,
      maxSize: MOST_NUMBERS,
      sizeCalculation: ({ numbers }): number => numbers.length,
    });
  }

  get({ numbers, hash }: Content): Value | undefined {
    const entry = this.entries.get(hash);
    if (entry?.numbers.length !== numbers.length) return undefined;
    return entry.numbers.every((number, index) => number === numbers[index]) ? entry.value : undefined;
  }

  set({ numbers, hash }: Content, value: Value): Value {
    this.entries.set(hash, { numbers, value });
    return value;
  }
}
