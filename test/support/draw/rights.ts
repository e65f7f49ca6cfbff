import type { ExerciseWindow, MakeWhole, MakeWholeTable, Reset } from "../../../src/contract/terms";
import { round, type Random } from "../random";
import { drawDate, drawDates, type Outline } from "./outline";

// prettier-ignore
const COUNTING_RULES = [[20, 30], [20, 30], [15, 30], [30, 30], [20, 20], [10, 20], [5, 10], [5, 5], [1, 1]];

function drawCount(outline: Outline, random: Random): Pick<ExerciseWindow, "days" | "window"> {
  const [days, window] = random.pick(COUNTING_RULES);
  return outline.has.countedTrigger ? { days, window } : {};
}

/** Four in ten are open already. */
function drawOpening(outline: Outline, random: Random): number {
  return random.chance(0.4) ? outline.today - random.pick([0, 30, 400]) : drawDate(outline, random);
}

export function drawCalls(outline: Outline): ExerciseWindow[] {
  const { has, maturity } = outline;
  const calls: ExerciseWindow[] = [];
  if (has.softCall) {
    const random = outline.stream("soft call");
    const from = drawOpening(outline, random);
    const to = random.chance(0.75) ? maturity : Math.max(from, drawDate(outline, random));
    const trigger = random.pick([1.1, 1.2, 1.25, 1.3, 1.3, 1.3, 1.4, 1.5]);
    const price = random.pick([100, 100, 100, 103]);
    calls.push({ from: { serial: from }, to: { serial: to }, price, trigger, ...drawCount(outline, random) });
  }
  if (has.hardCall) {
    const random = outline.stream("hard call");
    const first = drawOpening(outline, random);
    const steps = drawDates(outline, random, random.pick([0, 0, 1, 3]));
    const starts = [first, ...steps.filter((date) => date > first)];
    const lastPrice = random.between(100, 104, 1);
    starts.forEach((from, index) => {
      const later = starts.length - 1 - index;
      const to = later > 0 ? starts[index + 1] - random.integer(0, 1) : maturity;
      calls.push({ from: { serial: from }, to: { serial: to }, price: round(lastPrice + 1.5 * later, 1) });
    });
  }
  if (has.oneDayCall) {
    const random = outline.stream("one-day call");
    for (const serial of random.chance(0.15) ? [outline.today] : drawDates(outline, random, random.integer(1, 3))) {
      calls.push({ from: { serial }, to: { serial }, price: random.between(100, 110, 1) });
    }
  }
  return calls;
}

export function drawPuts(outline: Outline): ExerciseWindow[] {
  const { has, maturity } = outline;
  const puts: ExerciseWindow[] = [];
  if (has.datePut) {
    const random = outline.stream("date put");
    for (const serial of drawDates(outline, random, random.pick([1, 1, 2, 3]))) {
      puts.push({ from: { serial }, to: { serial }, price: random.pick([100, 100, 100, 98, 102.5, 105]) });
    }
  }
  if (has.windowPut) {
    const random = outline.stream("window put");
    const from = drawOpening(outline, random);
    const to = Math.max(from, drawDate(outline, random));
    puts.push({ from: { serial: from }, to: { serial: to }, price: random.pick([90, 95, 100]) });
  }
  if (has.conditionalPut) {
    const random = outline.stream("conditional put");
    const from = { serial: drawOpening(outline, random) };
    const terms = { price: random.pick([100, 100, 103]), trigger: random.pick([0.6, 0.7, 0.7, 0.8]) };
    puts.push({ from, to: { serial: maturity }, ...terms, ...drawCount(outline, random) });
  }
  return puts;
}

export function drawResets(outline: Outline): Reset[] {
  const resets = new Map<number, Reset>();
  if (outline.has.reset) {
    const random = outline.stream("reset");
    const rule = {
      floor: random.chance(0.92) ? random.pick([0.5, 0.7, 0.7, 0.8, 0.8, 0.9]) : undefined,
      cap: random.chance(0.8) ? 1 : random.pick([1.05, 1.2, "None"] as const),
      floorBasis: random.pick(["Initial", "Initial", "Previous"] as const),
      multiplier: random.pick([1, 1, 1, 1.025, 1.1, 0.95]),
    };
    const dates = drawDates(outline, random, random.pick([1, 1, 2, 2, 3, 3, 5, 8]));
    const averageDays = outline.has.averagedReset ? random.pick([5, 10, 20, 30]) : undefined;
    // No contract starts one averaging period before the last has ended.
    const gap = averageDays ? 1.4 * averageDays + 3 : 0;
    for (const serial of dates.filter((date, index) => index === 0 || date - dates[index - 1] > gap)) {
      resets.set(serial, { date: { serial }, ...rule, averageDays });
    }
  }
  if (outline.has.stepDown) {
    const random = outline.stream("step-down");
    drawDates(outline, random, random.integer(1, 2)).forEach((serial, index) => {
      const conversionPrice = round(outline.conversionPrice * (0.95 - 0.07 * index), 4);
      resets.set(serial, { date: { serial }, conversionPrice });
    });
  }
  return [...resets].sort(([left], [right]) => left - right).map(([, reset]) => reset);
}

/** Shaped like a prospectus's: the extra shares fall with the stock price and with time. */
function drawTable({ today, maturity, face, conversionPrice }: Outline, random: Random): MakeWholeTable {
  const lowest = random.between(0.7, 0.85, 2);
  const levels = [lowest, 0.9, 1, 1.15, 1.3, 1.6, 2, 3, 4.5];
  const first = today + random.pick([-400, -30, 1]);
  const last = random.chance(0.7) ? maturity : Math.ceil((today + 1 + maturity) / 2);
  const dates = [...new Set([0, 0.3, 0.6, 1].map((share) => Math.round(first + share * (last - first))))];
  const shares = dates.map((date) => {
    const left = Math.sqrt((last - date) / (last - first));
    return levels.map((level) => {
      const atEnd = Math.max(1 / level - 1, 0);
      const atStart = (1 / lowest - 1) * (lowest / level) ** 2;
      return Number(((face / conversionPrice) * (atEnd + left * (atStart - atEnd))).toPrecision(5));
    });
  });
  const stockPrices = levels.map((level) => round(level * conversionPrice, 4));
  return { dates: dates.map((serial) => ({ serial })), stockPrices, shares };
}

export function drawMakeWhole(outline: Outline): MakeWhole | undefined {
  const { has } = outline;
  const random = outline.stream("make-whole");
  const [cash, shares] = [random.between(0.5, 8, 1), random.between(0.01, 0.1, 3)];
  const until = random.chance(0.5) ? { serial: drawDate(outline, random) } : undefined;
  const kinds = {
    cash: has.makeWholeCash ? cash : undefined,
    shares: has.makeWholeShares ? shares : undefined,
    coupons: has.makeWholeCoupons || undefined,
    table: has.makeWholeTable ? drawTable(outline, random) : undefined,
  };
  return Object.values(kinds).some(Boolean) ? { ...kinds, until } : undefined;
}
