import type { CurvePoint, Dividend, ExerciseWindow, Market } from "../../../src/contract/terms";
import { round } from "../random";
import type { Outline } from "./outline";

function drawParity(outline: Outline, rights: readonly ExerciseWindow[]): number {
  const random = outline.stream("parity");
  const usual = random.chance(0.7) ? random.between(55, 150) : random.logBetween(5, 400);
  const triggers = rights.flatMap((right) => right.trigger ?? []);
  if (!outline.has.nearTrigger || triggers.length === 0) return usual;
  return 100 * random.pick(triggers) * (1 + random.pick([-1, -1, 1]) * random.logBetween(0.001, 0.05));
}

function drawDividends(outline: Outline, stockPrice: number): Dividend[] | undefined {
  const { has, today, maturity } = outline;
  if (!has.cashDividends && !has.percentDividends) return undefined;
  const random = outline.stream("dividends");
  const spacing = random.pick([91, 182, 182, 365]);
  const share = (random.between(0.005, 0.06) * spacing) / 365;
  const last = Math.min(maturity + 30, today + random.pick([730, 1825, 3650]));
  const dividends: Dividend[] = [];
  const first = today + (random.chance(0.12) ? 1 : random.integer(-10, Math.min(spacing, maturity - today)));
  for (let serial = first; serial <= last; serial += spacing) {
    // With both kinds, cash gives way to proportional, as a desk's forecast does.
    const cash = has.cashDividends && (!has.percentDividends || serial < today + 730);
    const percent = has.percentDividends && (!has.cashDividends || serial > today + 365);
    dividends.push({
      date: { serial },
      amount: cash ? round(share * stockPrice, 6) : undefined,
      percent: percent ? round(share, 5) : undefined,
    });
  }
  return dividends;
}

const CURVE_DAYS = [30, 182, 365, 1095, 1825];

function drawRate(outline: Outline): number | CurvePoint[] {
  const random = outline.stream("rate");
  const level = random.between(-0.008, 0.07);
  if (!outline.has.rateCurve) return level;
  const slope = random.between(-0.015, 0.025);
  return CURVE_DAYS.map((days) => ({
    date: { serial: outline.today + days },
    value: round(level + slope * Math.sqrt(days / 1825), 5),
  }));
}

function drawVolatility(outline: Outline): number | CurvePoint[] {
  const random = outline.stream("volatility");
  const level = random.chance(0.75) ? random.between(0.18, 0.55) : random.between(0.05, 1);
  if (!outline.has.volatilityCurve) return level;
  // Built from forward volatilities, so that no forward variance is negative.
  let variance = 0;
  return CURVE_DAYS.map((days, index) => {
    variance += (level * random.between(0.75, 1.25)) ** 2 * (days - (CURVE_DAYS[index - 1] ?? 0));
    return { date: { serial: outline.today + days }, value: round(Math.sqrt(variance / days), 4) };
  });
}

export function drawMarket(outline: Outline, rights: readonly ExerciseWindow[]): Market {
  const { has } = outline;
  const random = outline.stream("market");
  const stockPrice = round((outline.conversionPrice * drawParity(outline, rights)) / 100, 4);
  const creditSpread = random.chance(0.85) ? random.between(0.002, 0.05) : random.between(0.05, 0.25);
  const [dividendYield, borrowCost] = [random.between(0.003, 0.06), random.between(0.001, 0.03)];
  const recoveries = { recovery: random.pick([0.2, 0.4, 0.4, 0.6]), stockRecovery: random.pick([0, 0, 0.3, 0.7, 1]) };
  return {
    valuationDate: outline.today,
    stockPrice,
    volatility: drawVolatility(outline),
    rate: drawRate(outline),
    creditSpread: has.creditSpread ? creditSpread : undefined,
    dividendYield: has.dividendYield ? dividendYield : undefined,
    borrowCost: has.borrowCost ? borrowCost : undefined,
    ...(has.recovery && !has.tf ? recoveries : {}),
    dividends: drawDividends(outline, stockPrice),
  };
}
