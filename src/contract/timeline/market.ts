import { Curve } from "../../engine/curve";
import type { Credit, DividendEvent, Timeline } from "../../engine/timeline";
import type { Convertible, CurvePoint } from "../terms";
import { SAME_TIME, yearsTo } from "../time";
import { livePoints } from "../validateMarket";

type MarketPart = Pick<Timeline, "discount" | "drift" | "variance" | "credit" | "dividends">;

export function resolveMarket(convertible: Convertible, maturity: number): MarketPart {
  const { market } = convertible;
  const { valuationDate, dividendYield = 0, borrowCost = 0 } = market;
  const credit = resolveCredit(convertible);
  const rate = forwardCurve(market.rate, valuationDate, (zeroRate) => zeroRate);
  let lastExDate = 0;
  for (const { date } of market.dividends ?? []) lastExDate = Math.max(lastExDate, yearsTo(date, valuationDate));
  return {
    discount: rate.plus(credit.hazard),
    drift: rate.plus(credit.hazard * (1 - credit.stockRecovery) - borrowCost).plusFrom(lastExDate, -dividendYield),
    variance: forwardCurve(market.volatility, valuationDate, (volatility) => volatility * volatility),
    credit,
    dividends: resolveDividends(convertible, maturity),
  };
}

function resolveCredit({ market, settings }: Convertible): Credit {
  const { creditSpread = 0, recovery = 0, stockRecovery = 0 } = market;
  if (settings?.creditModel === "TF") return { hazard: 0, recovery: 0, stockRecovery: 0, cashSpread: creditSpread };
  return { hazard: creditSpread / (1 - recovery), recovery: 100 * recovery, stockRecovery, cashSpread: 0 };
}

/** `perYear` turns a quote into the quantity that adds up over time. */
function forwardCurve(
  quotes: number | readonly CurvePoint[],
  valuationDate: number | undefined,
  perYear: (quote: number) => number,
): Curve {
  if (typeof quotes === "number") return Curve.flat(perYear(quotes));
  const points = livePoints(quotes, valuationDate);
  const times = points.map(({ date }) => yearsTo(date, valuationDate));
  return Curve.throughTotals(
    times,
    points.map(({ value }, i) => perYear(value) * times[i]),
  );
}

/** Rows on one ex-date add up, as a special dividend does to a regular one. */
function resolveDividends({ bond, market }: Convertible, maturity: number): DividendEvent[] {
  const events: DividendEvent[] = [];
  const rows = (market.dividends ?? []).map(({ date, percent = 0, amount = 0 }) => ({
    time: yearsTo(date, market.valuationDate),
    fraction: percent,
    cash: (100 * amount) / bond.conversionPrice,
  }));
  for (const row of rows.sort((first, second) => first.time - second.time)) {
    if (row.time <= SAME_TIME || row.time > maturity + SAME_TIME || row.fraction + row.cash === 0) continue;
    const same = events.length > 0 && row.time - events[events.length - 1].time <= SAME_TIME ? events.pop() : undefined;
    events.push(
      same
        ? { time: row.time, fraction: Math.min(0.99, row.fraction + same.fraction), cash: row.cash + same.cash }
        : row,
    );
  }
  return events;
}
