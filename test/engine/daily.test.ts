import { Axis } from "../../src/engine/daily/axis";
import { gatheredAt, shareCloses } from "../../src/engine/daily/blocks";
import { coarsen, GATHER_REACH, refine, SPLIT } from "../../src/engine/daily/lattice";
import { Means } from "../../src/engine/daily/means";
import { Memory } from "../../src/engine/daily/memory";
import { moveWeights, rampRounding, stepWeights } from "../../src/engine/daily/stencils";
import { expectWithin } from "../independent/helpers";
import { normalBelow, normalDensity } from "../support/model/formulas";
import { Random } from "../support/random";
import { countBits } from "../support/simulation/lattice";

const sum = (values) => values.reduce((total, value) => total + value, 0);

test.each([1e-6, 0.3, 1, 1.2])("a step with a variance of %d nodes has the normal law's moments", (variance) => {
  const weights = new Float64Array(9);
  moveWeights(0.2, variance, 0.99, weights);
  const moment = (power) => sum([...weights].map((weight, tap) => weight * (tap - 4.2) ** power)) / 0.99;
  [1, 0, variance, 0, 3 * variance ** 2, 0, 15 * variance ** 3].forEach((expected, power) =>
    expectWithin(moment(power), expected, 1e-9),
  );
});

test.each([0, 0.2, 0.5, 0.9])("a jump %d of the way across a cell is integrated wherever it falls", (share) => {
  const weights = [...stepWeights(share), ...Array(20).fill(1)];
  const total = sum(weights.map((weight, i) => (weight * normalDensity((i - 2 - 1) / 2)) / 2));
  expectWithin(total, 1 - normalBelow((share - 1) / 2), 1e-4);
});

test("refining keeps a cubic, and coarsening keeps the moments of a spike", () => {
  const cubic = (x) => x ** 3 - 7 * x;
  const fine = new Float64Array(120);
  refine(
    new Float64Array(30).map((_, node) => cubic(node)),
    fine,
    0,
    20,
    80,
  );
  for (let node = 20; node <= 80; node++) expectWithin(fine[node], cubic(node / SPLIT), 1e-9);
  const [spike, coarse] = [new Float64Array(120 + GATHER_REACH), new Float64Array(30)];
  spike[57] = SPLIT;
  coarsen(spike, coarse, 3, 29);
  for (const power of [0, 1, 2, 3])
    expectWithin(sum([...coarse].map((value, node) => value * node ** power)), (57 / SPLIT) ** power, 1e-8);
});

test.each([0, 0.2, 0.5, 0.9])("so is a rounded ramp, with its kink %d of the way across a cell", (share) => {
  const deviation = 3;
  const nodes = Array.from({ length: 61 }, (_, i) => i - 30 - share);
  const total = sum(nodes.map((x) => ((Math.max(x, 0) + rampRounding(x)) * normalDensity(x / deviation)) / deviation));
  expectWithin(total, deviation * normalDensity(0), 5e-4);
});

describe("the closes that averages have gathered", () => {
  const times = Array.from({ length: 13 }, (_, time) => time);
  const average = (first, time) => ({ time, earlierCloses: times.slice(first, time) });
  const sizes = (blocks) => blocks.map(({ closes }) => closes);

  test("are cut where an average begins, and dropped when none needs them", () => {
    const gathered = gatheredAt([average(1, 6), average(4, 9), average(5, 12)], times);
    expect([0, 3, 5, 6, 9, 12].map((time) => sizes(gathered[time].afterClose))).toEqual([
      [],
      [3],
      [3, 1, 1],
      [1, 2],
      [5],
      [],
    ]);
    expect(sizes(gathered[6].beforeClose)).toEqual([1, 1]);
  });

  test("are joined again after a short average inside a long one", () => {
    const gathered = gatheredAt([average(4, 6), average(1, 9)], times);
    expect([5, 6].map((time) => sizes(gathered[time].afterClose))).toEqual([[3, 2], [6]]);
  });

  test("must be the same for averages that run together", () => {
    const between = { time: 8.5, earlierCloses: [4.5, 5.5, 6.5, 7.5] };
    expect([average(4, 9), between].map((later) => shareCloses([average(1, 6), later]))).toEqual([true, false]);
    expect(shareCloses([average(1, 4), between])).toBe(true);
  });
});

test("a cubic in the logs of three blocks' means is read exactly off their sheets", () => {
  const means = new Means([new Axis(4, 0.03, 40), new Axis(4.01, 0.05, 25), new Axis(3.98, 0.04, 30)], [13, 9]);
  const cubic = ([a, b, c]) => (a - 4.5) ** 3 + a * b * (c - 4) ** 2;
  const random = new Random(1);
  for (let draw = 0; draw < 50; draw++) {
    const centre = random.between(4.3, 4.8);
    const logs = [0, 1, 2].map(() => centre + random.between(-0.02, 0.02));
    let read = 0;
    means.weigh(logs, 0, (sheet, weight) => (read += weight * cubic(means.at(sheet).means.map(Math.log))));
    expectWithin(read, cubic(logs), 1e-10);
  }
});

describe("a counting rule's memory, beside the closes themselves", () => {
  /** Calls `stops` after each close of a walk, until it says so. */
  function walk(random, days, window, start, stops) {
    const memory = new Memory({ days, window });
    for (let [x, state, history, close] = [start, 0, 0, 1]; ; close++) {
      x = Math.max(x + random.normal(), history === 0 && state === 0 ? -4 : -Infinity);
      const [first, second] = memory.after(state, x > 0);
      state = second && random.uniform() < second.chance ? second.state : first.state;
      history = (2 * history + (x > 0 ? 1 : 0)) % 2 ** window;
      if (stops({ x, close, isHeld: countBits(history) >= days, seemsHeld: memory.holds(state) })) return;
    }
  }

  test.each([
    [30, 30, 300],
    [1, 30, 300],
    [1, 1, 300],
    [20, 30, 30],
    [7, 25, 25],
  ])("%i of %i is exact for %i closes", (days, window, closes) => {
    const random = new Random(days);
    for (let path = 0; path < 100; path++) {
      walk(random, days, window, 0, ({ close, isHeld, seemsHeld }) => {
        if (seemsHeld !== isHeld) throw new Error(`They part on close ${close}.`);
        return close === closes;
      });
    }
  });

  test.each([
    [20, 30],
    [15, 30],
    [5, 30],
  ])("%i of %i is first met as far past the trigger, to a fortieth of a close's deviation", (days, window) => {
    const [random, paths] = [new Random(days), 20000];
    let difference = 0;
    for (let path = 0; path < paths; path++) {
      let [met, seemedMet] = [NaN, NaN];
      walk(random, days, window, -4, ({ x, isHeld, seemsHeld }) => {
        if (isHeld && Number.isNaN(met)) met = x;
        if (seemsHeld && Number.isNaN(seemedMet)) seemedMet = x;
        return !Number.isNaN(met + seemedMet);
      });
      difference += (seemedMet - met) / paths;
    }
    expectWithin(difference, 0, 0.025);
  });
});
