import fc from "fast-check";
import { RefixError } from "../../src/contract/errors";
import type { Convertible, ExerciseWindow } from "../../src/contract/terms";
import { CB } from "../../src/sheet";
import type { Cell, Matrix, TermsArguments } from "../../src/sheet/cells";
import {
  FIELDS,
  locateLabels,
  nameTable,
  readBook,
  readMakeWholeTable,
  readTerms,
  SCHEDULES,
} from "../../src/sheet/read";
import { drawContract, toArguments, toBookArguments } from "../support/contracts";
import { Random } from "../support/random";
import { meaning } from "./meaning";
import { Respeller } from "./respell";

const seeds = fc.integer({ min: 1, max: 1e9 });
const respelt = (seed: number) =>
  new Respeller(new Random(seed, "spelling")).arguments(toArguments(drawContract(seed)));

/** The drawn contract as a sheet gives it, with an end to every window. */
function expected(seed: number): unknown {
  const { bond, ...rest }: Convertible = drawContract(seed);
  const closed = (windows?: readonly ExerciseWindow[]) => windows?.map((one) => ({ to: bond.maturity, ...one }));
  return meaning({ ...rest, bond: { ...bond, calls: closed(bond.calls), puts: closed(bond.puts) } });
}

test("a bond respelt at random reads as the same bond", () => {
  const property = fc.property(seeds, (seed) => {
    expect(meaning(readTerms(respelt(seed)).convertible)).toEqual(expected(seed));
  });
  fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
});

test("and has the same price", async () => {
  const property = fc.asyncProperty(seeds, async (seed) => {
    expect(await CB.PRICE(...respelt(seed))).toBeCloseTo(await CB.PRICE(...toArguments(drawContract(seed))), 8);
  });
  await fc.assert(property, { seed: 2, numRuns: 30, endOnFailure: true });
});

test("a book of bonds reads as each of them", () => {
  const drawn = Array.from({ length: 300 }, (_, index) => index + 1);
  const { rows, notes } = readBook(toBookArguments(drawn.map((seed) => drawContract(seed))));
  expect(rows.map((row) => ("error" in row ? row.error : meaning(row.reading.convertible)))).toEqual(
    drawn.map(expected),
  );
  expect(notes).toEqual([]);
});

describe("arbitrary cells give a reading or a refusal", () => {
  const names = [...FIELDS, ...SCHEDULES.flatMap(({ columns }) => columns)].map(({ label }) => label);
  const words = [
    "None",
    "N.A.",
    "35%",
    "2,500",
    "03/04/2031",
    "5Y",
    "20 of 30",
    "#REF!",
    "__proto__",
    "1e308",
    "Value",
  ];
  const cell: fc.Arbitrary<Cell> = fc.oneof(
    { arbitrary: fc.constantFrom(...names), weight: 4 },
    {
      arbitrary: fc.constantFrom(0, null, "", undefined, true, false, 1, 0.3, 100, 47000, 47500, 5e-324, 1e308),
      weight: 6,
    },
    { arbitrary: fc.constantFrom(...words), weight: 2 },
    fc.double(),
    fc.string({ unit: "binary" }),
    fc.constantFrom({}, [], new Date(NaN), new Error("x"), { type: "Error" }, { basicValue: 2, numberFormat: "0%" }),
  );
  const range = fc.array(fc.array(cell, { maxLength: 5 }), { maxLength: 5 });

  const isPrintable = (value: Cell) => typeof value === "string" || Number.isFinite(value);

  function check(action: () => unknown): void {
    try {
      JSON.stringify(action(), (key, value) => {
        if (value === null || (typeof value === "number" && !Number.isFinite(value)))
          throw new Error(`${key}: ${value}`);
        return value;
      });
    } catch (error) {
      if (!(error instanceof RefixError)) throw error;
      expect(error.message).toMatch(/^\S.*[.?]$/su);
      expect(error.message).not.toMatch(/undefined|NaN|Infinity|\[object/);
    }
  }

  function checkAll(args: TermsArguments): void {
    check(() => readTerms(args));
    check(() => readBook(args));
    expect(Array.isArray(locateLabels(args))).toBe(true);
  }

  /** A few cells of sound arguments, overwritten. */
  function spoil(args: TermsArguments, cells: Cell[], seed: number): TermsArguments {
    const random = new Random(seed, "spoiling");
    const copy = structuredClone(args);
    const ranges = [...copy.slice(0, 7), ...(copy[7] ?? [])].filter(Boolean) as Cell[][][];
    for (const value of cells) {
      const row = random.pick(random.pick(ranges));
      row[random.integer(0, row.length - 1)] = value;
    }
    return copy;
  }

  test("in any one argument of a sound bond or book", () => {
    const sound = [toArguments(drawContract(3)), toBookArguments([drawContract(4), drawContract(5)])];
    const property = fc.property(range, fc.nat(8), fc.constantFrom(...names), (cells: Matrix, index, label) => {
      for (const args of sound) {
        const value = index < 7 ? cells : index === 7 ? [cells] : [[[label]], cells];
        checkAll(Object.assign([...args], { [Math.min(index, 7)]: value }) as TermsArguments);
      }
      check(() => readMakeWholeTable(cells));
      check(() =>
        readMakeWholeTable(cells.map((row) => row.filter(isPrintable).join(index % 2 ? " " : "\t")).join("\n")),
      );
      check(() => nameTable(cells));
    });
    fc.assert(property, { seed: 3, numRuns: 600 });
  });

  test("in a few cells of a sound bond or book", () => {
    const property = fc.property(seeds, fc.array(cell, { minLength: 1, maxLength: 3 }), (seed, cells) => {
      checkAll(spoil(respelt(seed), cells, seed));
      checkAll(spoil(toBookArguments([drawContract(seed), drawContract(seed + 1)]), cells, seed));
    });
    fc.assert(property, { seed: 4, numRuns: 250, endOnFailure: true });
  });
});
