import { measure, value } from "../../../src";
import { withMarket } from "../../../src/measures/shifts";
import { CB } from "../../../src/sheet";
import { drawContract } from "../../support/contracts";
import { errorCell, measured, price, terms } from "./sheets";

test.each([
  ["Implied volatility", "volatility", [0.17, 0.33, 0.58]],
  ["Implied spread", "creditSpread", [0.004, 0.03, 0.11]],
] as const)("%s reprices drawn contracts within 0.001 points", (name, input, levels) => {
  for (let seed = 0; seed < 24; seed++) {
    const convertible = drawContract(seed);
    const priceAt = (level: number) => value(withMarket(convertible, { [input]: level })).price;
    const marketPrice = priceAt(levels[seed % levels.length]);
    const implied = measure(withMarket(convertible, { marketPrice, quote: "Clean" }), [name])[name];
    expect({ seed, miss: Math.abs(priceAt(implied) - marketPrice) < 0.001 }).toEqual({ seed, miss: true });
  }
});

test("on a volatility curve, the flat volatility is implied", async () => {
  const curve = [
    ["Date", "Volatility"],
    [1, 0.5],
    [3, 0.36],
  ];
  const marketPrice = await price({ Volatility: 0.28 });
  expect(await CB.IMPLIEDVOL(...terms({ "Volatility curve": curve, "Market price": marketPrice }))).toBeCloseTo(
    0.28,
    4,
  );
});

test("with no root it is #N/A and gives the prices that can be reached", async () => {
  const range = `${(await price({ Volatility: 0.01 })).toFixed(2)} to ${(await price({ Volatility: 5 })).toFixed(2)}`;
  for (const marketPrice of [80, 400]) {
    await expect(CB.IMPLIEDVOL(...terms({ "Market price": marketPrice }))).rejects.toEqual(
      errorCell("#N/A", new RegExp(range)),
    );
  }
  await expect(measured("Implied spread", { "Market price": 300 })).rejects.toEqual(errorCell("#N/A", /0% to 100%/));
});

test("without a Market price it asks for one", async () => {
  await expect(CB.IMPLIEDVOL(...terms())).rejects.toEqual(errorCell("#N/A", /needs a Market price/));
});

test("of two roots it gives the one nearer the input", async () => {
  // A rich coupon that a call would end: volatility first brings the call nearer, and only later adds option value.
  const bond = { Coupon: 0.12, "Stock price": 50, "Call from": 47000, "Call trigger": 1.1 };
  const priceAt = (Volatility: number) => price({ ...bond, Volatility });
  const [calm, middling, wild] = await Promise.all([0.05, 0.1, 0.3].map(priceAt));
  const marketPrice = middling + 0.3;
  expect(Math.min(calm, wild)).toBeGreaterThan(marketPrice);

  const implied = (Volatility: number) => CB.IMPLIEDVOL(...terms({ ...bond, Volatility, "Market price": marketPrice }));
  const [low, high] = [await implied(0.05), await implied(0.3)];
  expect(low).toBeLessThan(0.1);
  expect(high).toBeGreaterThan(0.1);
  for (const root of [low, high]) expect(Math.abs((await priceAt(root)) - marketPrice)).toBeLessThan(0.001);
  expect(await implied(0.55 * low + 0.45 * high)).toBeCloseTo(low, 2);
  expect(await implied(0.45 * low + 0.55 * high)).toBeCloseTo(high, 2);
});

test("a bond that is called at once implies its input at parity, and nothing elsewhere", async () => {
  const called = { "Stock price": 125, "Call from": 46000 };
  expect(await CB.IMPLIEDVOL(...terms({ ...called, "Market price": 200, Quote: "Dirty" }))).toBe(0.35);
  await expect(CB.IMPLIEDVOL(...terms({ ...called, "Market price": 205, Quote: "Dirty" }))).rejects.toThrow(
    /200.00 to 200.00/,
  );
});
