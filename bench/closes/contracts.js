// The spread of contracts with counted triggers and averaged resets. Every date is given in days from today.

const MONDAY = 46377;

function contract({ today = MONDAY, life = 1460, parity, volatility, bond, market, settings }) {
  const on = (day) => ({ serial: today + day });
  return {
    bond: { maturity: on(life), conversionPrice: 100, coupon: 0.025, dayCount: "ACT/ACT", ...bond(on) },
    market: { valuationDate: today, stockPrice: parity, volatility, rate: 0.03, creditSpread: 0.02, ...market?.(on) },
    settings,
  };
}

function describe(kind, terms) {
  return [kind, ...Object.entries(terms).map(([name, value]) => `${name} ${value}`)].join(", ");
}

/** Shaped like a prospectus's: the extra shares fall with the stock price, and to nothing by the day `lapses`. */
function shareTable(on, lapses) {
  const stockPrices = [75, 85, 100, 120, 140, 175, 220, 300, 500];
  const rows = [1, 0.8, 0.5, 0];
  const extra = (price, left) => (1 - left) * Math.max(100 / price - 1, 0) + (left / 3) * (75 / price) ** 2.2;
  return {
    dates: rows.map((left) => on(Math.round(lapses - (lapses + 400) * left ** 2))),
    stockPrices,
    shares: rows.map((left) => stockPrices.map((price) => Number(extra(price, left).toFixed(4)))),
  };
}

/** A curve whose first month is the share `tilt` above its three years. */
function tilted(on, volatility, tilt) {
  return Object.entries({ 30: 1, 91: 0.6, 182: 0.35, 365: 0.15, 1095: 0 }).map(([day, share]) => ({
    date: on(Number(day)),
    value: Number((volatility * (1 + share * tilt)).toFixed(4)),
  }));
}

/** `opens` is the window's first day, and `weekday` is today's, from 0 for Monday. `then` lists later windows. */
function counted(kind, days, window, terms) {
  const { parity, volatility, life, opens = -30, closes, weekday = 0, coupon = 0.025, redemption, cushion } = terms;
  const { trigger = kind === "call" ? 1.3 : 0.7, spread = 0.02, dividendYield, alsoPut } = terms;
  const { notice, cash, shares, coupons, until, table, resets, putOn, dividend, recovery, model } = terms;
  const { floor = 0.8, cap, multiplier, averageDays, stepDown, conversionStart, conversionEnd } = terms;
  const bond = (on) => ({
    coupon,
    redemption,
    noticeDays: notice,
    makeWhole: (cash || shares || coupons || table) && {
      cash,
      shares,
      coupons,
      until: until && on(until),
      table: table && shareTable(on, table),
    },
    conversionStart: conversionStart && on(conversionStart),
    conversionEnd: conversionEnd && on(conversionEnd),
    resets: stepDown
      ? [{ date: on(resets[0]), conversionPrice: stepDown }]
      : resets?.map((day) => ({ date: on(day), floor, cap, multiplier, floorBasis: "Previous", averageDays })),
    puts: putOn && [{ from: on(putOn), to: on(putOn) }],
    [`${kind}s`]: [[opens, closes, trigger], ...(terms.then ?? [])].map(([from, to, level]) => ({
      from: on(from),
      to: to && on(to),
      trigger: level,
      days,
      window,
    })),
    ...(alsoPut && { puts: [{ from: on(alsoPut), trigger: 0.7, days: 30, window: 30 }] }),
  });
  const { exDate = 20 } = terms;
  const dividends = (on) => [0, 182, 364, 546].map((day) => ({ date: on(exDate + day), percent: dividend }));
  const market = (on) => ({
    creditSpread: spread,
    dividendYield,
    recovery,
    dividends: dividend && dividends(on),
    ...(terms.tilt && { volatility: tilted(on, volatility, terms.tilt) }),
  });
  const settings = (cushion || model) && { callCushion: cushion, creditModel: model };
  return {
    id: describe(`${kind} ${days} of ${window}`, terms),
    convertible: contract({ today: MONDAY + weekday, life, parity, volatility, bond, market, settings }),
  };
}

function* calls() {
  const call = (days, window, terms) => counted("call", days, window, terms);
  const rules = [
    [1, 1],
    [2, 2],
    [3, 5],
    [5, 5],
    [1, 30],
    [5, 30],
    [10, 10],
    [10, 20],
    [15, 30],
    [20, 20],
    [20, 30],
    [25, 30],
    [30, 30],
  ];
  for (const [days, window] of rules) {
    yield call(days, window, { parity: 100, volatility: 0.35, life: 1095 });
    yield call(days, window, { parity: 129, volatility: 0.35, life: 1095 });
  }
  for (const [days, window] of [
    [1, 1],
    [15, 30],
    [20, 30],
    [30, 30],
  ]) {
    for (const volatility of [0.15, 0.7]) {
      yield call(days, window, { parity: 95, volatility, opens: 365 });
      yield call(days, window, { parity: 129.9, volatility, life: 1095 });
    }
    yield call(days, window, { parity: 122, volatility: 0.4, life: 1095, weekday: 4 });
    yield call(days, window, { parity: 131, volatility: 0.4, life: 1095, opens: 5 });
    yield call(days, window, { parity: 131, volatility: 0.4, life: 1095, opens: 24, weekday: 2 });
    yield call(days, window, { parity: 128, volatility: 0.4, life: 1095, opens: 35 });
    yield call(days, window, { parity: 135, volatility: 0.4, life: 1095, opens: 90 });
    yield call(days, window, { parity: 120, volatility: 0.5, life: 90, coupon: 0.06 });
    yield call(days, window, { parity: 115, volatility: 0.4, life: 1095, closes: 120 });
  }
  for (const [days, window] of [
    [15, 30],
    [20, 30],
    [30, 30],
  ]) {
    yield call(days, window, { parity: 125, volatility: 0.3, life: 1130, coupon: 0.08 });
    yield call(days, window, { parity: 105, volatility: 0.25, life: 1095, trigger: 1.1, coupon: 0.04 });
    yield call(days, window, { parity: 100, volatility: 0.45, life: 1825, trigger: 1.2, coupon: 0, spread: 0.005 });
    yield call(days, window, { parity: 140, volatility: 0.4, life: 1095, trigger: 1.5, spread: 0.1 });
  }
  yield call(20, 30, { parity: 131, volatility: 0.35, life: 1095 });
  for (const cushion of [0.04, 0.1, 0.2]) {
    for (const parity of [110, 132]) yield call(20, 30, { parity, volatility: 0.35, life: 730, cushion });
  }
  yield call(1, 1, { parity: 129.2, volatility: 0.6, life: 500, opens: 4, weekday: 4 });
  for (const [days, window] of [
    [5, 5],
    [20, 20],
    [30, 30],
  ]) {
    yield call(days, window, { parity: 120, volatility: 0.35, life: 1095, dividendYield: 0.04 });
  }
  for (const parity of [72, 100, 126]) {
    yield call(15, 30, { parity, volatility: 0.3, life: 1095, coupon: 0.015, spread: 0.08, alsoPut: 365 });
  }
}

/** A Friday beside the trigger, with an opening or a coupon on the very days that the count can first turn. */
function* daysAhead() {
  const daysToClose = (count) => count + 2 * Math.ceil(count / 5);
  for (const [days, window] of [
    [2, 3],
    [3, 5],
    [5, 5],
    [15, 30],
    [20, 30],
    [30, 30],
  ]) {
    const call = (terms) => counted("call", days, window, { weekday: 4, volatility: 0.5, ...terms });
    for (const closes of new Set([window - days + 1, window, window + 2]))
      yield call({ parity: 130.7, life: 500, opens: daysToClose(closes) });
    for (const closes of [days + 1, window + 3])
      yield call({ parity: 129.6, coupon: 0.06, life: 365 + daysToClose(closes) });
    const opens = daysToClose(window - 1);
    yield call({ parity: 132, coupon: 0.06, opens, life: 366 + opens });
    for (const cushion of [0.03, 0.12]) {
      for (const parity of [128.5, 130.7]) yield call({ parity, volatility: 0.35, life: 500, opens, cushion });
    }
  }
  // The window's end puts the rest of the bond's life at stake.
  for (const days of [20, 30]) {
    const call = (terms) => counted("call", days, 30, { volatility: 0.45, life: 600, ...terms });
    yield call({ parity: 132, opens: 30, closes: 30 });
    yield call({ parity: 125, opens: 200, closes: 200 });
    yield call({ parity: 129, closes: 1.4 * days + 1 });
  }
  yield counted("put", 30, 30, { volatility: 0.35, life: 600, spread: 0.1, parity: 70.5, closes: 43 });
  // It opens on a Sunday, with the stock at its cushion.
  yield counted("call", 10, 20, { weekday: 3, opens: 3, parity: 141, volatility: 0.45, life: 500, cushion: 0.09 });
}

/** Past the trigger and short of the cushion, and the terms that each need a correction of their own. */
function* corrections() {
  const call = (days, window, terms) =>
    counted("call", days, window, { volatility: 0.55, life: 400, coupon: 0.005, ...terms });
  yield call(30, 30, { parity: 130.8, weekday: 4, cushion: 0.08 });
  yield call(30, 30, { parity: 133.3, weekday: 1, opens: 3, cushion: 0.04 });
  yield call(29, 30, { parity: 134.7, weekday: 3, opens: 2, cushion: 0.04 });
  yield call(20, 30, { parity: 131, weekday: 2, cushion: 0.08 });
  yield call(20, 30, { parity: 125, opens: 300, life: 700, cushion: 0.15 });
  yield call(1, 1, { parity: 132, volatility: 0.14, opens: 56, cushion: 0.22 });
  yield call(20, 30, { parity: 120, volatility: 0.47, opens: 79, closes: 79, cushion: 0.12 });
  yield call(20, 30, { parity: 122, volatility: 0.66, life: 177 });
  yield call(30, 30, { parity: 131, volatility: 0.65, opens: 42 });
  yield call(20, 20, { parity: 127, volatility: 0.7, notice: 45 });
  yield call(20, 20, { parity: 127, dividendYield: 0.04, model: "TF" });
  yield call(20, 20, { parity: 127, dividendYield: 0.035, cash: 4, until: 5 });
  yield call(20, 20, { parity: 128, volatility: 0.35, opens: 40, dividend: 0.02, exDate: 8 });
  yield call(3, 5, { parity: 126, opens: 8, closes: 20 });
  yield call(1, 1, { parity: 136, opens: 100, closes: 100 });
  const quarters = [99, 190, 281, 372].map((day) => [day, day, 1.3]);
  yield call(5, 5, { parity: 114, volatility: 0.4, weekday: 1, life: 648, opens: 8, closes: 8, then: quarters });
  yield call(20, 30, { parity: 120, life: 700, closes: 200, then: [[201, undefined, 1.2]] });
  for (const others of [{}, { putOn: 200 }, { putBelow: 0.7 }])
    yield averaged(30, { dates: [120], parity: 95, life: 500, trigger: 1.2, spread: 0.05, ...others });
}

/** Near the trigger, with something else due while the first count runs. */
function* firstCounts() {
  const call = (days, window, terms) => counted("call", days, window, { life: 500, ...terms });
  yield call(10, 20, { parity: 132.3, volatility: 0.6, life: 552, coupon: 0.016, cushion: 0.02 });
  yield call(14, 18, { parity: 131, volatility: 0.5, cushion: 0.04 });
  yield call(10, 10, { parity: 126.5, volatility: 0.55, life: 424, coupon: 0.05, notice: 45, dividendYield: 0.045 });
  yield call(20, 20, { parity: 126, volatility: 0.4, opens: 24, life: 388, coupon: 0.04, dividend: 0.017, exDate: 27 });
  const onFriday = { weekday: 4, coupon: 0.04, life: 372 };
  yield call(5, 5, { ...onFriday, parity: 129.6, volatility: 0.22, dividend: 0.005, exDate: 1 });
  yield call(30, 30, { parity: 143, volatility: 0.65, opens: 82, life: 720, dividend: 0.012, exDate: 59 });
  yield call(20, 30, { parity: 125.8, volatility: 0.7, life: 671, spread: 0.05, tilt: 0.25 });
  const quarters = [92, 183, 274, 365, 456, 547].map((day) => [day, day, 1.3]);
  yield call(15, 30, { parity: 116, volatility: 0.5, life: 604, opens: 1, closes: 1, then: quarters });
}

/** With other terms, where calling at the first chance need not be best. */
function* combinations() {
  const others = [
    { notice: 30 },
    { notice: 60, coupon: 0.06 },
    { cash: 4 },
    { shares: 0.03, notice: 30 },
    { coupons: true },
    { dividend: 0.02 },
    { dividend: 0.02, notice: 30 },
    { resets: [182, 547] },
    { putOn: 365, spread: 0.08 },
    { recovery: 0.4, spread: 0.05 },
    { model: "TF", spread: 0.05 },
  ];
  for (const terms of others) {
    for (const parity of [100, 127]) yield counted("call", 20, 20, { parity, volatility: 0.35, life: 1095, ...terms });
  }
  const besideMakeWhole = [
    {},
    { opens: 200 },
    { opens: 10, parity: 134 },
    { parity: 134 },
    { closes: 300 },
    { until: 300 },
    { notice: 30 },
    { dividend: 0.02 },
    { dividend: 0.02, notice: 30 },
    { dividendYield: 0.04 },
    { resets: [182, 547] },
    { putOn: 365, spread: 0.08 },
    { recovery: 0.4, spread: 0.05 },
    { model: "TF", spread: 0.05 },
  ];
  for (const terms of besideMakeWhole) {
    for (const makeWhole of [{ shares: 0.04 }, { table: 730 }])
      yield counted("call", 20, 20, { parity: 124, volatility: 0.45, life: 730, ...makeWhole, ...terms });
  }
  yield counted("call", 6, 8, { parity: 124, volatility: 0.45, life: 400, shares: 0.04 });
  for (const opens of [2, 4, 7]) yield counted("call", 30, 30, { parity: 131, volatility: 0.65, life: 350, opens });
  for (const terms of [{ dividend: 0.02 }, { resets: [182] }, { recovery: 0.4 }, { model: "TF" }]) {
    yield counted("put", 30, 30, { parity: 73, volatility: 0.3, life: 730, spread: 0.1, ...terms });
  }
}

function* puts() {
  const put = (days, window, terms) => counted("put", days, window, { life: 730, ...terms });
  for (const [days, window] of [
    [1, 1],
    [3, 5],
    [10, 10],
    [15, 30],
    [20, 30],
    [30, 30],
  ]) {
    yield put(days, window, { parity: 85, volatility: 0.3, spread: 0.12 });
    yield put(days, window, { parity: 70.5, volatility: 0.3, spread: 0.12 });
    yield put(days, window, { parity: 75, volatility: 0.15, spread: 0.06, opens: 180 });
  }
  // Where a window opens with the count already met, waiting may pay, and only the grid knows when.
  for (const [days, window] of [
    [1, 1],
    [3, 5],
    [4, 8],
    [10, 10],
    [30, 30],
  ]) {
    yield put(days, window, { parity: 69, volatility: 0.3, spread: 0.12, opens: 10 });
  }
  for (const days of [5, 30]) {
    yield put(days, days, { parity: 72, volatility: 0.3, spread: 0.04 });
    yield put(days, days, { parity: 69, volatility: 0.4, spread: 0.04 });
    yield put(days, days, { parity: 65, volatility: 0.7, spread: 0.25, life: 1095 });
    yield put(days, days, { parity: 72, volatility: 0.5, spread: 0.25, life: 120 });
    yield put(days, days, { parity: 80, volatility: 0.3, spread: 0.06, life: 1460, opens: 730, redemption: 110 });
    yield put(days, days, { parity: 74, volatility: 0.25, spread: 0.08, life: 1460, closes: 90 });
  }
}

/** `dates` are the resets' days. Where early conversion could pay, the bond converts at maturity only. */
function averaged(averageDays, terms) {
  const { dates, parity = 90, volatility = 0.4, life = 1460, floor = 0.8, cap, basis, multiplier } = terms;
  const { soFar, weekday = 0, initial, cash, dividendYield, trigger, putOn, putBelow, rule, opens = -30 } = terms;
  const bond = (on) => ({
    calls: trigger && [{ from: on(opens), trigger, days: rule?.[0], window: rule?.[1] }],
    puts: (putOn || putBelow) && [putOn ? { from: on(putOn), to: on(putOn) } : { from: on(-30), trigger: putBelow }],
    initialConversionPrice: initial,
    conversionStart: (cap && dates.length > 1) || cash || dividendYield ? on(life) : undefined,
    resets: dates.map((day) => ({
      date: on(day),
      floor: floor || undefined,
      cap,
      floorBasis: basis,
      multiplier,
      averageDays,
    })),
  });
  const market = (on) => ({
    averageSoFar: soFar,
    ...(terms.spread && { creditSpread: terms.spread }),
    dividendYield,
    dividends: cash && [170, 352, 534, 716].map((day) => ({ date: on(day), amount: cash })),
  });
  return {
    id: describe(`average of ${averageDays}`, terms),
    convertible: contract({ today: MONDAY + weekday, life, parity, volatility, bond, market }),
  };
}

function* averages() {
  for (const days of [5, 20, 60]) {
    for (const volatility of [0.15, 0.4, 0.7]) yield averaged(days, { dates: [364], volatility });
    for (const basis of ["Initial", "Previous"]) {
      yield averaged(days, { dates: [182, 547, 912], basis });
    }
    const quarterly = [91, 182, 273, 364, 455, 546];
    yield averaged(days, { dates: quarterly, floor: 0.7, volatility: 0.55 });
    yield averaged(days, { dates: quarterly, basis: "Previous", floor: 0.92 });
    const length = 1.4 * days;
    for (const parity of [80, 90, 101]) {
      yield averaged(days, { dates: [length + 2], parity });
      yield averaged(days, { dates: [Math.ceil(length / 2)], parity });
    }
    yield averaged(days, { dates: [Math.ceil(length / 2)], parity: 85, soFar: 97 });
    yield averaged(days, { dates: [Math.ceil(length / 2), 364], parity: 98, soFar: 82 });
    yield averaged(days, { dates: [1], parity: 92, soFar: 86, weekday: 2 });
    yield averaged(days, { dates: [364], life: 378 });
    yield averaged(days, { dates: [length + 9], life: 180, parity: 95, volatility: 0.6 });
  }
  yield averaged(20, { dates: [369] });
  yield averaged(20, { dates: [17], weekday: 5 });
  yield averaged(30, { dates: [364, 728], floor: 0, volatility: 0.3 });
  yield averaged(30, { dates: [364, 728], floor: 0.95 });
  yield averaged(30, { dates: [364, 728], multiplier: 1.1 });
  yield averaged(30, { dates: [364, 728], initial: 112, floor: 0.7, multiplier: 1.05 });
  yield averaged(30, { dates: [364, 728], cap: 1.1, basis: "Previous" });
  yield averaged(30, { dates: [364, 728], cap: "None" });
  yield averaged(30, { dates: [364, 728], dividendYield: 0.04 });
  yield averaged(30, { dates: [364, 728], cash: 2 });
  for (const cap of [1.2, "None"]) {
    yield averaged(20, { dates: [182], parity: 105, cap });
    yield averaged(40, { dates: [70], parity: 120, life: 730, cap });
    yield averaged(30, { dates: [21], parity: 118, soFar: 124, life: 730, cap });
  }
  yield averaged(30, { dates: [7], parity: 107, volatility: 0.2, life: 72, floor: 0.6 });
  yield averaged(20, { dates: [28, 56, 84, 112], basis: "Previous", floor: 0.9 });
}

/** Averages whose period holds a choice that turns on the old conversion price, or that are very long. */
function* choicesInside() {
  const one = (days, terms) => averaged(days, { dates: [Math.ceil(1.4 * days) + 12], life: 450, ...terms });
  yield one(30, { parity: 75, volatility: 0.35, floor: 0.7, trigger: 1.05 });
  yield one(30, { parity: 75, volatility: 0.5, floor: 0.7, trigger: 1.05, dates: [29] });
  yield one(20, { parity: 88, volatility: 0.6, trigger: 1.1, dates: [16], soFar: 80 });
  yield one(60, { parity: 80, volatility: 0.68, floor: 0.7, trigger: 1.3 });
  yield one(30, { parity: 76, volatility: 0.17, spread: 0.065, life: 730, putBelow: 0.7 });
  yield one(60, { parity: 88, volatility: 0.2, spread: 0.095, floor: 0.9, putOn: 80 });
  yield one(20, { parity: 92, volatility: 0.25, spread: 0.1, putOn: 33, weekday: 1 });
  yield one(60, { parity: 95, volatility: 0.64, cap: 1.5 });
  yield one(30, { parity: 103, volatility: 0.65, cap: "None", trigger: 1.3 });
  yield one(10, { parity: 76, volatility: 0.55, dates: [10], life: 26, multiplier: 0.95 });
  yield averaged(250, { dates: [365, 730], volatility: 0.5 });
}

/** Counts that are held today and outlast a fall to the call price, and the usual rules with notice. */
function* fallsAndNotice() {
  const call = (days, window, terms) => counted("call", days, window, { life: 400, coupon: 0.04, ...terms });
  yield call(20, 30, { trigger: 1.2, parity: 128, volatility: 0.65, opens: 15, weekday: 1 });
  yield call(15, 30, { trigger: 1.2, parity: 134, volatility: 0.6, opens: 25 });
  yield call(15, 30, { trigger: 1.15, parity: 118, volatility: 0.45, opens: 25 });
  yield call(15, 30, { trigger: 1.2, parity: 124, volatility: 0.7, opens: 44, weekday: 4, coupon: 0.006, notice: 30 });
  yield call(2, 6, { trigger: 1.06, parity: 110, volatility: 0.5, opens: 7, closes: 7 });
  for (const parity of [100, 127]) yield call(20, 30, { parity, volatility: 0.4, life: 730, notice: 30 });
}

/** Resets that move parity while closes count. */
function* acrossResets() {
  const terms = { life: 450, volatility: 0.4, resets: [100] };
  const call = (days, window, more) => counted("call", days, window, { ...terms, parity: 115, ...more });
  for (const [days, window] of [
    [1, 1],
    [20, 30],
    [30, 30],
  ]) {
    yield call(days, window, { stepDown: 85 });
    yield call(days, window, { stepDown: 97, weekday: 3 });
    yield call(days, window, { stepDown: 90, opens: 104 });
    yield call(days, window, { parity: 90, trigger: 1.12, multiplier: 0.9 });
  }
  yield call(10, 10, { stepDown: 80, parity: 133, opens: 26, resets: [22] });
  yield call(30, 30, { stepDown: 80, parity: 112, volatility: 0.25, resets: [10], life: 410 });
  yield call(20, 30, { stepDown: 90, cushion: 0.05 });
  yield call(20, 20, { stepDown: 90, cash: 4 });
  yield call(20, 20, { stepDown: 90, notice: 30, dividendYield: 0.02 });
  yield call(20, 20, { stepDown: 90, model: "TF" });
  yield call(10, 10, { parity: 98, volatility: 0.6, trigger: 1.1, multiplier: 0.95, averageDays: 40 });
  yield call(10, 10, { parity: 105, cap: 1.2, averageDays: 30, cash: 4 });
  yield call(20, 20, { parity: 90, averageDays: 30, cash: 4, putOn: 90, spread: 0.1 });
  yield call(30, 30, { conversionEnd: 420, resets: undefined });
  const put = (more) =>
    counted("put", 30, 30, { ...terms, life: 900, coupon: 0.005, spread: 0.1, parity: 74, ...more });
  yield put({ floor: 0.9, resets: [60] });
  yield put({ floor: 0.9, averageDays: 20 });
  yield put({ stepDown: 90 });
}

module.exports = {
  averaged,
  counted,
  tilted,
  contracts: [
    ...averages(),
    ...calls(),
    ...puts(),
    ...combinations(),
    ...daysAhead(),
    ...corrections(),
    ...firstCounts(),
    ...choicesInside(),
    ...fallsAndNotice(),
    ...acrossResets(),
  ],
};
