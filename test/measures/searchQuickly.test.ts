import { searchQuickly } from "../../src/measures/searchQuickly";

const ladder = [0, 0.25, 0.5, 0.75, 1];

function search(truth, quick, differsAt) {
  const missAt = jest.fn(truth);
  const problem = {
    start: { level: 0.2, miss: truth(0.2) },
    hints: [{ level: 0.21, miss: truth(0.21) }],
    ladder,
    monotone: false,
  };
  return { ...searchQuickly(problem, { missAt, quickMissAt: quick, differsAt }), solves: missAt.mock.calls.length };
}

const line = (level) => 10 * (level - 0.6);

test("where the curves are the same, the dear one is never evaluated", () => {
  expect(search(line, line, () => false)).toEqual({ root: expect.closeTo(0.6, 4), solves: 0 });
});

test("where they differ, the root is that of the dear one, in a few evaluations", () => {
  const truth = (level) => line(level) + 0.3 * level * level;
  const { root, solves } = search(truth, line, () => true);
  expect(Math.abs(truth(root))).toBeLessThanOrEqual(1e-4);
  expect(solves).toBeLessThanOrEqual(3);
});

test("so it is where they differ only near the root", () => {
  const truth = (level) => line(level) + Math.max(0, level - 0.5);
  const { root } = search(truth, line, (level) => level > 0.5);
  expect(Math.abs(truth(root))).toBeLessThanOrEqual(1e-4);
});

test("without a root, the range of the misses allows for the gap at the start", () => {
  const quick = (level) => 1 + level;
  const found = search(
    (level) => quick(level) + 0.5,
    quick,
    () => true,
  );
  expect(found).toEqual({ leastMiss: 1.5, mostMiss: 2.5, solves: 0 });
});
