// Contracts with counted triggers and averaged resets, drawn from a seed. Many start near a trigger or an event.
const { loadSource } = require("../support/source");
const { anyFeatures, averageAndMore, averageOnAny, countAndMore, frequent, overlapping } = require("./combined");
const { averaged, counted, tilted } = require("./contracts");

const { Random } = loadSource("test/support/random");

const round = (number, digits) => Number(number.toFixed(digits));

function drawRule(random, usual) {
  const window = random.integer(1, 30);
  return random.uniform() < 0.6 ? random.pick(usual) : [random.integer(1, window), window];
}

/** Four in ten are open today, and the rest open in 3 days to 2 years. */
function drawWindow(random, trigger, sign) {
  const opens = random.uniform() < 0.4 ? -30 : Math.round(random.logBetween(3, 730));
  const isPast = opens > 0 && random.uniform() < 0.3;
  const distance = (isPast ? -1 : 1) * random.logBetween(0.005, isPast ? 0.2 : 0.45);
  return {
    trigger,
    parity: round(100 * trigger * Math.exp(-sign * distance), 2),
    volatility: round(random.between(0.12, 0.7), 2),
    opens,
    life: Math.max(opens, 0) + random.integer(150, 1100),
    weekday: random.integer(0, 4),
    coupon: round(random.between(0, 0.06), 3),
  };
}

function call(random) {
  // prettier-ignore
  const [days, window] = drawRule(random, [[20, 30], [20, 30], [15, 30], [30, 30], [20, 20], [10, 20], [5, 5], [1, 1]]);
  const terms = drawWindow(random, random.pick([1.15, 1.2, 1.25, 1.3, 1.3, 1.3, 1.4, 1.5]), 1);
  return counted("call", days, window, { ...terms, spread: round(random.between(0.005, 0.06), 3) });
}

/** Rules that the grid can carry, since the simulation does not know when an issuer or a holder should wait. */
// prettier-ignore
const GRID_RULES = [[30, 30], [30, 30], [20, 20], [10, 10], [5, 5], [1, 1], [3, 5], [4, 6]];

function madeWhole(random, draw = drawWindow) {
  const [days, window] = random.pick(GRID_RULES);
  const terms = draw(random, random.pick([1.2, 1.3, 1.3, 1.4, 1.5]), 1);
  const makeWhole = random.pick([
    { cash: round(random.between(1, 8), 1) },
    { shares: round(random.between(0.01, 0.08), 3) },
    { coupons: true },
    { table: terms.life },
    { table: terms.life },
  ]);
  return counted("call", days, window, {
    ...terms,
    spread: round(random.between(0.005, 0.06), 3),
    ...makeWhole,
    ...(!makeWhole.table && random.uniform() < 0.3 && { until: random.integer(Math.max(terms.opens, 1), terms.life) }),
    ...(random.uniform() < 0.5 && { notice: random.pick([20, 30, 45]) }),
  });
}

function cushioned(random, draw = drawWindow) {
  // prettier-ignore
  const [days, window] = drawRule(random, [[20, 30], [20, 30], [15, 30], [30, 30], [10, 20], [5, 5]]);
  const terms = draw(random, random.pick([1.2, 1.3, 1.3, 1.5]), 1);
  return counted("call", days, window, { ...terms, cushion: round(random.between(0.02, 0.25), 2) });
}

function put(random, draw = drawWindow) {
  const [days, window] = random.pick(GRID_RULES);
  const terms = draw(random, random.pick([0.6, 0.7, 0.7, 0.8]), -1);
  return counted("put", days, window, { ...terms, spread: round(random.between(0.02, 0.12), 3) });
}

/** Past the trigger, with the window open or about to be, so that the count is held but its owner may wait. */
function held(random) {
  return random.pick([cushioned, cushioned, madeWhole, put])(random, (_, trigger, sign) => {
    const terms = drawWindow(random, trigger, sign);
    const parity = round(100 * trigger * Math.exp(sign * random.logBetween(0.002, 0.1)), 2);
    return { ...terms, parity, opens: random.uniform() < 0.6 ? -30 : random.integer(1, 6) };
  });
}

/** Within a few deviations of the trigger, on either side of it, when the window opens in up to three months. */
function drawSoon(random, trigger, sign) {
  const terms = drawWindow(random, trigger, sign);
  const opens = random.uniform() < 0.2 ? -30 : Math.round(random.logBetween(2, 90));
  const distance = random.between(-0.15, 0.3) * terms.volatility;
  const parity = round(100 * trigger * Math.exp(-sign * (opens < 0 ? Math.abs(distance) : distance)), 2);
  return { ...terms, opens, parity, spread: round(random.between(0.01, sign > 0 ? 0.06 : 0.12), 3) };
}

/** A call or a put that is open for one day to three months. */
function brief(random) {
  const isCall = random.uniform() < 0.65;
  // prettier-ignore
  const [days, window] = isCall ? drawRule(random, [[20, 30], [15, 30], [30, 30], [10, 20], [5, 5]]) : random.pick(GRID_RULES);
  const terms = drawSoon(random, isCall ? random.pick([1.2, 1.3, 1.5]) : 0.7, isCall ? 1 : -1);
  const opens = random.uniform() < 0.25 ? random.integer(90, 500) : terms.opens;
  const length = opens > 0 && random.uniform() < 0.3 ? 0 : Math.round(random.logBetween(2, 90));
  const closes = Math.max(opens, 0) + length;
  return counted(isCall ? "call" : "put", days, window, {
    ...terms,
    opens,
    closes,
    life: closes + random.integer(100, 1000),
  });
}

/** A large coupon falls within two windows of the opening. One in three has a cushion. */
function nearCoupon(random) {
  // prettier-ignore
  const [days, window] = drawRule(random, [[20, 30], [20, 30], [15, 30], [30, 30], [10, 20], [5, 5]]);
  const terms = drawSoon(random, random.pick([1.2, 1.3, 1.3, 1.5]), 1);
  return counted("call", days, window, {
    ...terms,
    life: Math.max(terms.opens, 0) + random.integer(1, 3 * window + 3) + random.pick([365, 730]),
    coupon: round(random.between(0.03, 0.07), 3),
    ...(random.uniform() < 1 / 3 && { cushion: round(random.between(0.02, 0.2), 2) }),
  });
}

/** A yield, or a dividend within two months of the opening, under either credit model. */
function paying(random) {
  const [days, window] = random.pick(GRID_RULES);
  const terms = drawSoon(random, random.pick([1.2, 1.3, 1.3, 1.5]), 1);
  const exDate = Math.max(1, terms.opens + random.integer(-30, 60));
  return counted("call", days, window, {
    ...terms,
    ...(random.uniform() < 0.5
      ? { dividendYield: round(random.between(0.01, 0.06), 3) }
      : { dividend: round(random.between(0.005, 0.025), 3), exDate }),
    ...(random.uniform() < 0.4 && { model: "TF" }),
  });
}

/** With a notice period, and in three of ten a yield. */
function noticed(random) {
  const [days, window] = random.pick(GRID_RULES);
  const terms = drawWindow(random, random.pick([1.2, 1.3, 1.3, 1.5]), 1);
  return counted("call", days, window, {
    ...terms,
    notice: random.pick([15, 30, 30, 45, 60]),
    ...(random.uniform() < 0.3 && { dividendYield: round(random.between(0.01, 0.05), 3) }),
  });
}

/** Past a trigger near enough to the call price for the count to outlast a fall to it. Half have a notice period. */
function fallingBack(random) {
  // prettier-ignore
  const [days, window] = drawRule(random, [[20, 30], [20, 30], [15, 30], [10, 20]]);
  const trigger = random.pick([1.1, 1.15, 1.2, 1.2, 1.3, 1.3]);
  return counted("call", days, window, {
    ...drawWindow(random, trigger, 1),
    parity: round(100 * trigger * Math.exp(random.between(0.002, 0.12)), 2),
    opens: Math.ceil(1.4 * (window - days)) + Math.round(random.logBetween(1, 40)),
    life: random.integer(200, 700),
    ...(random.uniform() < 0.5 && { notice: random.pick([15, 30, 30, 45]) }),
  });
}

/** A rule that is too long for the grid, with a notice period. */
function noticedLong(random) {
  // prettier-ignore
  const [days, window] = random.pick([[20, 30], [20, 30], [15, 30], [10, 20]]);
  const terms = drawWindow(random, random.pick([1.2, 1.3, 1.3, 1.5]), 1);
  return counted("call", days, window, { ...terms, notice: random.pick([15, 30, 30, 45, 60]) });
}

/** A call or a put whose window has 40 to 60 closes. */
function longWindow(random) {
  // prettier-ignore
  const [days, window] = random.pick([[20, 40], [30, 45], [40, 40], [30, 60], [45, 60], [60, 60]]);
  const isCall = random.uniform() < 2 / 3;
  const terms = isCall ? drawWindow(random, random.pick([1.2, 1.3, 1.5]), 1) : drawWindow(random, 0.7, -1);
  return counted(isCall ? "call" : "put", days, window, { ...terms, spread: isCall ? 0.02 : 0.08 });
}

/** Volatility over the first month is up to a quarter off that over three years. */
function curved(random) {
  const { id, convertible } = random.pick([call, cushioned])(random);
  const { valuationDate, volatility } = convertible.market;
  const tilt = random.pick([-0.15, 0.15, 0.25]);
  const curve = tilted((day) => ({ serial: valuationDate + day }), volatility, tilt);
  return {
    id: `${id}, tilt ${tilt}`,
    convertible: { ...convertible, market: { ...convertible.market, volatility: curve } },
  };
}

/** A trigger that steps up or down each year, or a call on one day of each quarter or half year. */
function schedule(random) {
  // prettier-ignore
  const [days, window] = drawRule(random, [[20, 30], [20, 30], [15, 30], [30, 30], [10, 20], [5, 5]]);
  const terms = drawWindow(random, random.pick([1.25, 1.3, 1.4, 1.5]), 1);
  const opens = Math.max(terms.opens, 1);
  if (random.uniform() < 0.4) {
    const apart = random.pick([91, 182]);
    const dates = Array.from(
      { length: Math.floor((terms.life - opens - 1) / apart) },
      (_, i) => opens + (i + 1) * apart,
    );
    return counted("call", days, window, {
      ...terms,
      opens,
      closes: opens,
      then: dates.map((day) => [day, day, terms.trigger]),
    });
  }
  const [closes, step] = [opens + random.integer(10, 365), random.pick([-0.1, -0.05, -0.05, 0.05])];
  const then = [
    [closes + 1, closes + 365, round(terms.trigger + step, 2)],
    [closes + 366, undefined, round(terms.trigger + 2 * step, 2)],
  ];
  return counted("call", days, window, { ...terms, closes, then, life: closes + 365 + random.integer(100, 400) });
}

/** One to four averages, of which the first may have begun. */
function drawAverages(random) {
  const days = random.pick([3, 5, 10, 15, 20, 20, 30, 30, 40, 60]);
  const [first, apart] = [Math.round(random.logBetween(3, 500)), random.pick([91, 182, 182, 365])];
  const dates = Array.from({ length: random.pick([1, 1, 2, 3, 4]) }, (_, i) => first + i * apart);
  const parity = round(random.between(70, 115), 1);
  return {
    days,
    dates,
    parity,
    volatility: round(random.between(0.15, 0.7), 2),
    life: dates.at(-1) + Math.round(random.logBetween(60, 1500)),
    floor: random.pick([0.6, 0.7, 0.8, 0.8, 0.9]),
    basis: random.pick(["Initial", "Previous"]),
    multiplier: random.pick([1, 1, 1.05]),
    weekday: random.integer(0, 4),
    ...(first < 1.4 * days - 3 && random.uniform() < 0.5 && { soFar: round(parity * random.between(0.9, 1.1), 1) }),
  };
}

function average(random) {
  const { days, ...terms } = drawAverages(random);
  return averaged(days, terms);
}

/** Beside a counted call, which is open today or opens within two years. */
function countedAndAveraged(random) {
  const { days, ...terms } = drawAverages(random);
  // prettier-ignore
  const rule = drawRule(random, [[20, 30], [20, 30], [15, 30], [30, 30], [20, 20], [10, 20]]);
  const opens = random.uniform() < 0.5 ? -30 : Math.round(random.logBetween(3, Math.min(730, terms.life - 60)));
  return averaged(days, { ...terms, trigger: random.pick([1.15, 1.2, 1.3, 1.3, 1.3, 1.5]), rule, opens });
}

/** One average that is still to begin. */
function drawAverage(random) {
  const days = random.pick([5, 10, 20, 20, 30, 30, 40, 60]);
  const date = Math.ceil(1.4 * days) + Math.round(random.logBetween(5, 300));
  const life = date + random.integer(200, 700);
  return {
    days,
    dates: [date],
    parity: round(random.between(70, 115), 1),
    volatility: round(random.between(0.15, 0.7), 2),
    life,
    floor: random.pick([0.7, 0.8, 0.8, 0.9]),
    multiplier: random.pick([1, 1, 1.05]),
    weekday: random.integer(0, 4),
    spread: round(random.between(0.01, 0.08), 3),
  };
}

/** With the rights that `drawRights` gives for the reset's day, the period's length and the bond's life. */
function averageBeside(random, drawRights) {
  const { days, ...terms } = drawAverage(random);
  return averaged(days, { ...terms, ...drawRights(terms.dates[0], Math.floor(1.4 * (days - 1)), terms.life) });
}

/** Beside a soft call, and perhaps a put. */
function averageCalled(random) {
  return averageBeside(random, (date, _, life) => ({
    trigger: random.pick([1.2, 1.3, 1.3, 1.5]),
    ...random.pick([{}, { putOn: random.pick([date, random.integer(date, life - 1)]) }, { putBelow: 0.7 }]),
  }));
}

/** The issuer can call near par inside the period, and so forestall the reset. */
function averageForestalled(random) {
  return averageBeside(random, () => ({
    trigger: random.pick([1.02, 1.05, 1.05, 1.1, 1.1, 1.15]),
    parity: round(random.between(70, 100), 1),
  }));
}

/** A put on one day of the period, or a conditional put that is open throughout. */
function averagePut(random) {
  return averageBeside(random, (date, length) => ({
    spread: round(random.between(0.03, 0.12), 3),
    ...(random.uniform() < 0.7 ? { putOn: date - random.integer(0, length) } : { putBelow: random.pick([0.7, 0.8]) }),
    ...(random.uniform() < 0.5 && { trigger: 1.3 }),
  }));
}

/** The conversion price can rise, so the holder may convert first. Half have a soft call. */
function averageTwoWay(random) {
  return averageBeside(random, () => ({
    cap: random.pick([1.1, 1.2, 1.5, "None"]),
    parity: round(random.between(80, 125), 1),
    ...(random.uniform() < 0.5 && { trigger: 1.3 }),
  }));
}

/** The period has begun, beside a soft call, with the mean so far up to a deviation and a half from the stock. */
function averageBegun(random) {
  const { days, ...terms } = drawAverage(random);
  const date = random.integer(1, Math.floor(1.4 * (days - 1)) - 1);
  const deviation = terms.volatility * Math.sqrt((1.4 * days - date) / (3 * 365));
  const trigger = random.pick([1.1, 1.15, 1.2, 1.3, 1.3]);
  const parity = Math.min(terms.parity, 108);
  const soFar = round(parity * Math.exp(random.between(-1.5, 1.5) * deviation), 1);
  return averaged(days, { ...terms, dates: [date], parity, trigger, soFar });
}

/** The stock pays in the period, or outlives a default there, and the holder can convert all along. */
function averagePaying(random) {
  const { days, ...terms } = drawAverage(random);
  const multiplier = random.pick([0.9, 0.95, 1, 1, 1.05]);
  const { id, convertible } = averaged(days, {
    ...terms,
    multiplier,
    life: terms.dates[0] + Math.round(random.logBetween(60, 700)),
  });
  const date = {
    serial: convertible.market.valuationDate + terms.dates[0] - random.integer(0, Math.floor(1.4 * days)),
  };
  const pays = random.pick([
    { dividends: [{ date, percent: random.pick([0.01, 0.02, 0.05]) }] },
    { dividendYield: random.pick([0.03, 0.08]) },
    { stockRecovery: random.pick([0.3, 0.7]), recovery: random.pick([0, 0.4]) },
  ]);
  return {
    id: `${id}, ${JSON.stringify(pays)}`,
    convertible: { ...convertible, market: { ...convertible.market, ...pays } },
  };
}

const TRIGGERS = { call: [1.2, 1.3, 1.3, 1.5], put: [0.6, 0.7, 0.7, 0.8] };
const SEVERAL_CLOSES = GRID_RULES.filter(([, closes]) => closes > 6 || closes === 5);
// prettier-ignore
const USUAL_RULES = [[20, 30], [20, 30], [15, 30], [10, 20], [30, 30], [20, 20], [10, 10], [5, 5]];

/** A counted right beside one reset, which comes while it is open or shortly before. `drawMore` adds terms for the rule and the dates. */
function countedBeside(random, kind, drawMore, rules = SEVERAL_CLOSES, triggers = TRIGGERS[kind]) {
  const [days, window] = random.pick(rules);
  const trigger = random.pick(triggers);
  const date = Math.round(random.logBetween(15, 400));
  const life = date + random.integer(150, 600);
  const near = kind === "call" ? 99 * trigger : 101 * trigger;
  return counted(kind, days, window, {
    trigger,
    parity: round(random.between(near, kind === "call" ? 80 : 105), 1),
    volatility: round(random.between(0.15, 0.7), 2),
    opens: random.uniform() < 0.5 ? -30 : random.integer(1, date + 60),
    life,
    weekday: random.integer(0, 4),
    spread: round(kind === "call" ? random.between(0.01, 0.06) : random.between(0.03, 0.12), 3),
    resets: [date],
    ...drawMore(life),
  });
}

const drawDays = (random) => ({ averageDays: random.pick([5, 10, 20, 20, 30, 30, 40, 60]) });

function drawCost(random, life) {
  return random.pick([
    { notice: 30 },
    { cash: round(random.between(1, 8), 1) },
    { coupons: true, notice: 30 },
    { table: life },
  ]);
}

function putAndReset(random) {
  return countedBeside(random, "put", (life) => ({
    ...random.pick([drawDays(random), drawDays(random), {}, { stepDown: random.pick([80, 90, 95]) }]),
    floor: random.pick([0.7, 0.8, 0.9, 0.95]),
    life: life + 500,
    coupon: 0.005,
  }));
}

function madeWholeAndAverage(random) {
  return countedBeside(random, "call", (life) => ({ ...drawDays(random), ...drawCost(random, life) }));
}

/** The conversion price can rise while closes count. Half have a make-whole or notice, and half convert only later. */
function acrossRise(random) {
  return countedBeside(random, "call", (life) => ({
    cap: random.pick([1.05, 1.1, 1.2, 1.5, "None"]),
    ...random.pick([{}, {}, drawDays(random), { stepDown: random.pick([105, 115]) }]),
    ...(random.uniform() < 0.5 && drawCost(random, life)),
    ...(random.uniform() < 0.5 && { conversionStart: life - 100 }),
  }));
}

/** The conversion price steps down while closes count. One in three has a make-whole, notice or a yield. */
function acrossStep(random) {
  const isPlain = random.uniform() < 2 / 3;
  const drawMore = (life) => ({
    stepDown: random.pick([75, 80, 85, 90, 90, 95, 98]),
    ...(!isPlain && random.pick([drawCost(random, life), drawCost(random, life), { dividendYield: 0.03 }])),
  });
  return countedBeside(random, "call", drawMore, isPlain ? USUAL_RULES : SEVERAL_CLOSES);
}

/** A market reset can leave the stock near the trigger or past it. Half have an average. */
function resetToTrigger(random) {
  const drawMore = () => ({
    parity: round(random.between(75, 105), 1),
    multiplier: random.pick([0.9, 0.95, 1, 1]),
    ...(random.uniform() < 0.5 && drawDays(random)),
  });
  return countedBeside(random, "call", drawMore, USUAL_RULES, [1.1, 1.15, 1.2]);
}

const KINDS = {
  call: { draw: call, title: "Counted calls" },
  madeWhole: { draw: madeWhole, title: "With a make-whole" },
  cushioned: { draw: cushioned, title: "With a cushion" },
  noticed: { draw: noticed, title: "With notice" },
  noticedLong: { draw: noticedLong, title: "With notice, and misses forgiven" },
  put: { draw: put, title: "Counted puts" },
  average: { draw: average, title: "Averaged resets" },
  countedAndAveraged: { draw: countedAndAveraged, title: "A counted call and averages" },
  held: { draw: held, title: "A count held today" },
  fallingBack: { draw: fallingBack, title: "Past a low trigger, opening soon" },
  nearCoupon: { draw: nearCoupon, title: "A large coupon by the opening" },
  paying: { draw: paying, title: "Dividends by the opening, and TF" },
  brief: { draw: brief, title: "Open for up to three months" },
  longWindow: { draw: longWindow, title: "A window of 40 to 60 closes" },
  curved: { draw: curved, title: "A volatility curve" },
  schedule: { draw: schedule, title: "Several counted calls" },
  putAndReset: { draw: putAndReset, title: "A counted put and a reset" },
  madeWholeAndAverage: { draw: madeWholeAndAverage, title: "An average, and a make-whole or notice" },
  acrossRise: { draw: acrossRise, title: "A count across a two-way reset" },
  acrossStep: { draw: acrossStep, title: "A count across a step-down" },
  resetToTrigger: { draw: resetToTrigger, title: "A reset to near the trigger" },
  countAndMore: { draw: countAndMore, title: "A count and two or three more terms" },
  anyFeatures: { draw: anyFeatures, title: "A count on any drawn contract" },
  averageCalled: { draw: averageCalled, title: "An average and a soft call" },
  averageForestalled: { draw: averageForestalled, title: "An average and a call near par" },
  averagePut: { draw: averagePut, title: "An average with a put inside it" },
  averageTwoWay: { draw: averageTwoWay, title: "A two-way average" },
  averagePaying: { draw: averagePaying, title: "An average on a stock that pays" },
  averageBegun: { draw: averageBegun, title: "An average begun, and a soft call" },
  averageAndMore: { draw: averageAndMore, title: "Averages and about three more terms" },
  averageOnAny: { draw: averageOnAny, title: "Averages on any drawn contract" },
  averagesFrequent: { draw: frequent, title: "Up to 36 averages" },
  averagesOverlapping: { draw: overlapping, title: "Averages that overlap" },
};

function drawn(kind, seed) {
  return KINDS[kind].draw(new Random(seed, kind));
}

module.exports = { drawn, KINDS };
