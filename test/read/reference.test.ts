import { validateConvertible } from "../../src/contract/validate";
import { CB } from "../../src/sheet";
import cases from "../fixtures/cases.json";
import known from "../fixtures/known.json";
import simulated from "../fixtures/simulated.json";
import typed from "../fixtures/typed.json";
import { meaning } from "./meaning";
import { argumentsOf, read } from "./sheet";

const [clean] = typed;

test.each(typed.filter(({ same }) => same))("$id is the clean bond", async ({ args }) => {
  expect(meaning(read(args))).toEqual(meaning(read(clean.args)));
  expect(await CB.PRICE(...argumentsOf(args))).toBeCloseTo(await CB.PRICE(...argumentsOf(clean.args)), 9);
});

test.each(typed.filter(({ same }) => !same))("$id is refused", async ({ args, messageNames }) => {
  const error = await CB.PRICE(...argumentsOf(args)).catch((reason) => reason);
  expect(["#VALUE!", "#N/A"]).toContain(error.code);
  for (const name of messageNames ?? []) expect(error.message.toLowerCase()).toContain(name.toLowerCase());
});

test("the clean bond is what its cells say", () => {
  expect(read(clean.args)).toEqual({
    bond: {
      ...{ face: 1000, issueDate: { serial: 46096 }, maturity: { serial: 47922 }, conversionPrice: 62.5 },
      ...{ dayCount: "ACT/ACT", coupon: 0.025, frequency: 2 },
      resets: [{ date: { serial: 46660 }, floor: 0.8, cap: 1, floorBasis: "Initial", multiplier: 1 }],
      calls: [{ from: { serial: 47197 }, to: { serial: 47922 }, price: 100, trigger: 1.3 }],
      puts: [{ from: { serial: 47192 }, to: { serial: 47192 }, price: 100 }],
    },
    market: {
      ...{ valuationDate: 46377, stockPrice: 58, volatility: 0.35, rate: 0.04, creditSpread: 0.025 },
      dividends: [46527, 46879].map((serial) => ({ date: { serial }, amount: 0.5 })),
    },
    settings: {},
  });
});

test.each([...cases, ...known, ...simulated])("$id reads as a valid convertible", ({ args }) => {
  expect(() => validateConvertible(read(args))).not.toThrow();
});
