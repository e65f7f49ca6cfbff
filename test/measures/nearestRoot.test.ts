import fc from "fast-check";
import { nearestRoot } from "../../src/measures/nearestRoot";

const LADDER = [0.01, 0.025, 0.05, 0.09, 0.14, 0.21, 0.3, 0.43, 0.6, 0.85, 1.2, 1.8, 3, 5];

function search(miss: (level: number) => number, level: number, monotone = false) {
  let solves = 0;
  const sample = (at: number) => ({ level: at, miss: miss(at) });
  const result = nearestRoot({
    missAt: (at) => (solves++, miss(at)),
    start: sample(level),
    hints: [sample(level - 0.005), sample(level + 0.005)],
    ladder: LADDER,
    monotone,
  });
  return { ...result, solves } as { root?: number; leastMiss?: number; mostMiss?: number; solves: number };
}

test("a smooth curve takes a few solves", () => {
  const { root, solves } = search((level) => 90 * (Math.tanh(level) - Math.tanh(0.47)), 0.35);
  expect(root).toBeCloseTo(0.47, 5);
  expect(solves).toBeLessThanOrEqual(4);
});

test("of two roots about a hump, it finds the one nearer the start", () => {
  const level = fc.double({ min: 0.05, max: 1.5, noNaN: true });
  fc.assert(
    fc.property(
      level,
      fc.double({ min: 1.05, max: 3, noNaN: true }),
      level,
      fc.constantFrom(-8, 8),
      (low, ratio, start, height) => {
        const high = low * ratio;
        const [nearer, further] = [low, high].sort((a, b) => Math.abs(a - start) - Math.abs(b - start));
        fc.pre(Math.abs(further - start) - Math.abs(nearer - start) > 0.01);
        const { root } = search((at) => height * Math.log(at / low) * Math.log(at / high), start);
        expect(Math.abs(root! / nearer - 1)).toBeLessThan(0.003);
      },
    ),
    { seed: 3, numRuns: 2000 },
  );
});

test("it takes a nearer root that lies uphill", () => {
  const kinked = (level: number) => (level < 0.36 ? 10 * (level - 0.1) : 2.6 - 80 * (level - 0.36));
  expect(search(kinked, 0.35).root).toBeCloseTo(0.3925, 5);
});

test("it gets off a flat stretch", () => {
  expect(search((level) => Math.max(-2, 30 * (level - 1.4)), 0.2).root).toBeCloseTo(1.4, 5);
  expect(search((level) => Math.max(-2, 30 * (level - 1.4)), 0.2, true).root).toBeCloseTo(1.4, 5);
});

test("a flat curve on the target gives the start, and one off it has no root", () => {
  expect(search(() => 0, 0.3)).toEqual({ root: 0.3, solves: 0 });
  expect(search(() => 2, 0.3)).toMatchObject({ leastMiss: 2, mostMiss: 2 });
});

test("without a root it reports the whole range, with a peak between two rungs", () => {
  const { root, leastMiss, mostMiss } = search((level) => 5 * Math.exp(-(Math.log(level / 0.7) ** 2) * 4) - 6, 0.3);
  expect(root).toBeUndefined();
  expect(mostMiss).toBeCloseTo(-1, 2);
  expect(leastMiss).toBeCloseTo(-6, 2);
});

test("it closes on a step across the target", () => {
  const { root, solves } = search((level) => level - 0.5 + (level < 0.5 ? -0.0005 : 0.0005), 0.3);
  expect(root).toBeCloseTo(0.5, 6);
  expect(solves).toBeLessThan(60);
});
