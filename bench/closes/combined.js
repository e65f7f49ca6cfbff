// Contracts that combine a count or an average with any other terms, drawn from a seed. Events tend to come soon.
const { loadSource } = require("../support/source");
const { averaged, counted } = require("./contracts");

const { drawContract } = loadSource("test/support/contracts");

const round = (number, digits) => Number(number.toFixed(digits));
// prettier-ignore
const RULES = [[20, 30], [20, 30], [15, 30], [30, 30], [30, 30], [20, 20], [10, 20], [10, 10], [5, 10], [5, 5], [3, 5], [1, 1]];

/** Each of `terms` is a chance and a way to draw some terms. */
function drawSome(random, terms) {
  return Object.assign({}, ...terms.map(([chance, draw]) => (random.chance(chance) ? draw() : {})));
}

function drawReset(random, day) {
  const dates = [...new Set([day(), ...(random.chance(0.3) ? [day()] : [])])].sort((first, second) => first - second);
  return {
    resets: dates,
    ...random.pick([
      { floor: random.pick([0.7, 0.8, 0.9]) },
      { floor: 0.8, averageDays: random.pick([5, 20, 30]) },
      { stepDown: random.pick([75, 85, 90, 95, 98, 105, 115]) },
      { multiplier: random.pick([0.85, 0.9, 0.95, 1.05]) },
      { cap: random.pick([1.05, 1.2, "None"]) },
    ]),
  };
}

/** A counted call or put with, on average, two or three further terms. */
function countAndMore(random) {
  const isCall = random.chance(0.72);
  const life = Math.round(random.logBetween(90, 1300));
  const day = (from = 0) => Math.max(from, 0) + Math.round(random.logBetween(1, life - Math.max(from, 0) - 1));
  const opens = random.chance(0.45) ? -30 : Math.min(day(), life - 65);
  const trigger = random.pick(isCall ? [1.05, 1.1, 1.2, 1.25, 1.3, 1.3, 1.3, 1.3, 1.4, 1.5] : [0.6, 0.7, 0.7, 0.8]);
  const volatility = round(random.between(0.12, 0.8), 2);
  const distance = (random.chance(0.25) ? -0.4 : 1) * random.logBetween(0.005, 0.6);
  const makeWhole = () => ({
    ...random.pick([{ cash: 5 }, { shares: 0.05 }, { coupons: true }, { table: life }, { table: day(30) }]),
    ...(random.chance(0.35) && { until: day() }),
  });
  const lastDay = () => (random.chance(0.25) ? Math.max(opens, 1) : day(opens));
  const terms = {
    trigger,
    parity: round(100 * trigger * Math.exp(isCall ? -distance : distance), 2),
    volatility,
    opens,
    life,
    weekday: random.integer(0, 4),
    coupon: round(random.between(0, 0.08), 3),
    spread: round(random.logBetween(0.003, 0.15), 3),
    ...drawSome(random, [
      [0.2, () => ({ closes: lastDay() })],
      [0.25, () => ({ dividendYield: round(random.between(0.005, 0.08), 3) })],
      [0.25, () => ({ dividend: round(random.logBetween(0.004, 0.2), 3), exDate: day() })],
      [0.12, () => random.pick([{ model: "TF" }, { model: "TF" }, { recovery: 0.4 }])],
      [0.22, () => drawReset(random, day)],
      [0.15, () => ({ putOn: day() })],
      [0.12, () => random.pick([{ conversionStart: day() }, { conversionEnd: day() }])],
      [0.1, () => ({ tilt: random.pick([-0.15, 0.15, 0.25]) })],
      [0.12, () => ({ redemption: random.pick([90, 105, 115]) })],
      [isCall ? 0.35 : 0, () => ({ notice: random.pick([5, 15, 30, 30, 45, 60]) })],
      [isCall ? 0.25 : 0, makeWhole],
      [isCall ? 0.12 : 0, () => ({ cushion: round(random.between(0.02, 0.25), 2) })],
      [isCall ? 0.06 : 0, () => ({ alsoPut: day() })],
    ]),
  };
  if (terms.closes && terms.closes < life - 70 && random.chance(0.4)) {
    const from = terms.closes + random.pick([1, 1, 7, 60]);
    terms.then = [[from, random.pick([from, undefined]), round(trigger + random.pick([0, 0, -0.03]), 2)]];
  }
  return counted(isCall ? "call" : "put", ...random.pick(RULES), terms);
}

/** Two to five averages, each of which begins before the one ahead of it ends. */
function overlapping(random) {
  const days = random.pick([5, 10, 20, 30, 40, 60]);
  const [first, apart] = [Math.round(random.logBetween(3, 300)), Math.ceil(1.4 * days * random.between(0.2, 0.95))];
  const dates = Array.from({ length: random.integer(2, 5) }, (_, i) => first + i * apart);
  return averaged(days, {
    dates,
    parity: round(random.between(70, 115), 1),
    volatility: round(random.between(0.15, 0.7), 2),
    life: dates.at(-1) + Math.round(random.logBetween(60, 1000)),
    floor: random.pick([0.6, 0.7, 0.8, 0.9]),
    basis: random.pick(["Initial", "Previous"]),
    multiplier: random.pick([1, 1, 1.05]),
    weekday: random.integer(0, 4),
  });
}

/** Up to 36 averages, from a week to a quarter apart. Some have a soft call, and some can raise the price. */
function frequent(random) {
  const apart = random.pick([7, 14, 30, 30, 30, 61, 91, 91]);
  const days = random.pick(
    [3, 5, 10, 15, 20, 22, 30, 40, 60].filter((days) => days < 0.8 * apart && 17 * days > apart),
  );
  const [first, count] = [random.logBetween(3, 200), random.logBetween(2, Math.min(36, 1500 / apart))].map(Math.round);
  const dates = Array.from({ length: count }, (_, i) => first + i * apart);
  return averaged(days, {
    dates,
    parity: round(random.between(70, 115), 1),
    volatility: round(random.between(0.15, 0.8), 2),
    life: dates.at(-1) + Math.round(random.logBetween(30, 900)),
    floor: random.pick([0.5, 0.6, 0.7, 0.7, 0.8, 0.9]),
    basis: random.pick(["Initial", "Previous"]),
    multiplier: random.pick([1, 1, 1.05, 0.9]),
    weekday: random.integer(0, 4),
    ...drawSome(random, [
      [0.15, () => ({ cap: random.pick([1.2, "None"]) })],
      [0.35, () => ({ trigger: random.pick([1.2, 1.3, 1.3, 1.5]) })],
    ]),
  });
}

/** From the generator that the tests use, so with any term that Refix has. */
function anyFeatures(random) {
  const seed = random.integer(0, 1e9);
  const counts = random.pick([{ conditionalPut: true }, { softCall: true, nearTrigger: true }, { softCall: true }]);
  return { id: `contract ${seed}`, convertible: drawContract(seed, { countedTrigger: true, ...counts }) };
}

function averageOnAny(random) {
  const seed = random.integer(0, 1e9);
  const features = { countedTrigger: false, reset: true, averagedReset: true };
  return { id: `contract ${seed}`, convertible: drawContract(seed, features) };
}

/** Up to three averages with, on average, three further terms. The first is often days away. */
function averageAndMore(random) {
  const days = random.pick([2, 3, 5, 10, 20, 20, 30, 40, 60]);
  const dates = [Math.round(random.logBetween(1, 200))];
  while (dates.length < 3 && random.chance(0.5))
    dates.push(dates.at(-1) + Math.ceil(days * random.logBetween(1.4, 10)));
  const life = dates.at(-1) + Math.round(random.logBetween(5, 900));
  const day = () => Math.round(random.logBetween(1, life - 1));
  const nearReset = () => Math.min(life - 1, Math.max(1, random.pick(dates) + random.integer(-2 * days, days)));
  const parity = round(random.between(55, 130), 1);
  const makeWhole = () => random.pick([{ cash: 5 }, { shares: 0.05 }, { coupons: true }, { table: life }]);
  const hasCall = random.chance(0.5);
  const { id, convertible } = counted("call", undefined, undefined, {
    trigger: random.pick([1.05, 1.1, 1.2, 1.3, 1.3, 1.5]),
    parity,
    volatility: round(random.between(0.12, 0.8), 2),
    opens: random.pick([-30, -30, day(), nearReset()]),
    life,
    weekday: random.integer(0, 4),
    coupon: round(random.between(0, 0.08), 3),
    spread: round(random.logBetween(0.003, 0.15), 3),
    resets: dates,
    averageDays: days,
    floor: random.pick([0.5, 0.7, 0.8, 0.9]),
    ...drawSome(random, [
      [0.3, () => ({ multiplier: random.pick([0.85, 0.9, 0.95, 1.05, 1.2]) })],
      [0.2, () => ({ cap: random.pick([1.05, 1.2, "None"]) })],
      [0.25, () => ({ dividendYield: round(random.between(0.005, 0.08), 3) })],
      [0.25, () => ({ dividend: round(random.logBetween(0.004, 0.2), 3), exDate: nearReset() })],
      [0.2, () => random.pick([{ model: "TF" }, { model: "TF" }, { recovery: 0.4 }])],
      [0.2, () => ({ putOn: random.pick([day, nearReset])() })],
      [0.15, () => random.pick([{ conversionStart: nearReset() }, { conversionEnd: random.pick([day, nearReset])() }])],
      [0.1, () => ({ tilt: random.pick([-0.15, 0.15, 0.25]) })],
      [hasCall ? 0.35 : 0, () => ({ notice: random.pick([5, 15, 30, 45]) })],
      [hasCall ? 0.25 : 0, makeWhole],
    ]),
  });
  const { bond, market } = convertible;
  const basis = random.pick(["Initial", "Previous"]);
  const hasBegun = dates[0] < 1.4 * days - 4 && random.chance(0.5);
  const averageSoFar = hasBegun ? round(parity * random.between(0.85, 1.15), 1) : undefined;
  const resets = bond.resets.map((reset) => ({ ...reset, floorBasis: basis }));
  return {
    id: `${id.replace(/^[^,]*/, hasCall ? "soft call" : "no call")}, basis ${basis}, soFar ${averageSoFar ?? "none"}`,
    convertible: {
      ...convertible,
      bond: { ...bond, resets, calls: hasCall ? bond.calls : undefined },
      market: { ...market, averageSoFar },
    },
  };
}

module.exports = { anyFeatures, averageAndMore, averageOnAny, countAndMore, frequent, overlapping };
