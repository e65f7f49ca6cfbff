import { RefixError } from "../contract/errors";
import type { Convertible } from "../contract/terms";
import { Analysis } from "./analysis";
import { type Measure, type MeasureName, MEASURES } from "./catalogue";

const BY_NAME = new Map(MEASURES.map((entry) => [entry.name, entry]));

export function measureNamed(name: MeasureName): Measure {
  const entry = BY_NAME.get(name);
  if (entry) return entry;
  throw new RefixError(`There is no measure "${name}". Use one of ${[...BY_NAME.keys()].join(", ")}.`);
}

/** Always a finite number, or else a RefixError. */
export function evaluate(analysis: Analysis, name: MeasureName): number {
  const result = measureNamed(name).compute(analysis);
  // Adding 0 turns -0 into 0.
  if (Number.isFinite(result)) return result + 0;
  throw new RefixError(`${name} is too large to compute for these terms. Check Volatility, Rate and Maturity.`);
}

/** The named measures of one bond, which share their solves. Throws the RefixError of the first that has no value. */
export function measure<Name extends MeasureName>(
  convertible: Convertible,
  names: readonly Name[],
): Record<Name, number> {
  const analysis = new Analysis(convertible);
  return Object.fromEntries(names.map((name) => [name, evaluate(analysis, name)])) as Record<Name, number>;
}
