import fc from "fast-check";
import { addMonths, formatDate, formatWhen, fromSerial, isWeekday, toSerial, yearsTo } from "../../src/contract/time";

const UNIX_EPOCH = 25569;

test("calendar arithmetic agrees with Date", () => {
  fc.assert(
    fc.property(fc.integer({ min: 61, max: 2958465 }), (serial) => {
      const date = new Date((serial - UNIX_EPOCH) * 86_400_000);
      const { year, month, day } = fromSerial(serial);
      expect(formatDate(serial)).toBe(date.toISOString().slice(0, 10));
      expect(toSerial(year, month, day)).toBe(serial);
      expect(isWeekday(serial)).toBe(date.getUTCDay() % 6 !== 0);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  [[2027, 1, 31], 1, false, "2027-02-28"],
  [[2028, 8, 30], -6, false, "2028-02-29"],
  [[2100, 8, 31], -6, false, "2100-02-28"],
  [[2027, 2, 28], -6, false, "2026-08-28"],
  [[2027, 2, 28], -6, true, "2026-08-31"],
])("%j plus %i months, month end %s, is %s", ([year, month, day], months, monthEnd, expected) => {
  expect(formatDate(addMonths(toSerial(year, month, day), months, monthEnd))).toBe(expected);
});

test("a term needs no valuation date, and a calendar date does", () => {
  expect(yearsTo({ years: 2.5 }, undefined)).toBe(2.5);
  expect(yearsTo({ serial: 46742 }, 46377)).toBe(1);
  expect(() => yearsTo({ serial: 47922 }, undefined)).toThrow(/Valuation date.*2031-03-15/);
  expect(formatWhen({ years: 1.5 })).toBe("1.5 years");
});
