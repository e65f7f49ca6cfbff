"""Prices convertibles with QuantLib's binomial engine: one JSON request a line in, one JSON answer a line out."""

import json
import sys
import time

import QuantLib as ql


def flat_curve(today, rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(today, rate, ql.Actual365Fixed(), ql.Continuous))


def date_of(when):
    return ql.Date(when["serial"])


def rights(bond, today):
    """The tree takes single dates, so a window becomes each of its days."""
    schedule = ql.CallabilitySchedule()
    for kind, windows in ((ql.Callability.Call, bond.get("calls")), (ql.Callability.Put, bond.get("puts"))):
        for window in windows or []:
            price = ql.BondPrice(window.get("price", 100), ql.BondPrice.Clean)
            first = max(window["from"]["serial"], today.serialNumber() + 1)
            for serial in range(first, window.get("to", bond["maturity"])["serial"] + 1):
                if window.get("trigger"):
                    schedule.append(ql.SoftCallability(price, ql.Date(serial), window["trigger"]))
                else:
                    schedule.append(ql.Callability(price, kind, ql.Date(serial)))
    return schedule


def build(bond, market, steps):
    today = ql.Date(market["valuationDate"])
    ql.Settings.instance().evaluationDate = today
    issue, maturity = date_of(bond["issueDate"]), date_of(bond["maturity"])
    tenor = ql.Period(12 // bond["frequency"], ql.Months)
    dates = ql.Schedule(
        issue, maturity, tenor, ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False
    )
    instrument = ql.ConvertibleFixedCouponBond(
        ql.AmericanExercise(today, maturity),
        100 / bond["conversionPrice"],
        rights(bond, today),
        issue,
        0,
        [bond["coupon"]],
        ql.ActualActual(ql.ActualActual.ISMA),
        dates,
    )
    stock = ql.SimpleQuote(market["stockPrice"])
    volatility = ql.BlackConstantVol(today, ql.NullCalendar(), market["volatility"], ql.Actual365Fixed())
    # With the spread in the rate and none in the engine, QuantLib solves the same equation as Refix.
    process = ql.BlackScholesMertonProcess(
        ql.QuoteHandle(stock),
        flat_curve(today, market.get("dividendYield", 0) + market.get("borrowCost", 0)),
        flat_curve(today, market["rate"] + market.get("creditSpread", 0)),
        ql.BlackVolTermStructureHandle(volatility),
    )
    instrument.setPricingEngine(ql.BinomialCRRConvertibleEngine(process, steps, ql.QuoteHandle(ql.SimpleQuote(0))))
    return instrument, stock


def answer(request):
    """Only repricing is timed, not building the bond, and the first price is left out as a warm-up."""
    market = request["convertible"]["market"]
    instrument, stock = build(request["convertible"]["bond"], market, request["steps"])
    price = instrument.NPV() - instrument.accruedAmount()
    started = time.process_time()
    for index in range(request["count"]):
        stock.setValue(market["stockPrice"] * (1 + 1e-6 * (index + 1)))
        instrument.NPV()
    return {"price": price, "milliseconds": 1000 * (time.process_time() - started)}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
