import { covers } from "../addresses";
import type { SheetBond } from "../bond/load";
import { locateArguments, type PlacedCall } from "../formulas/arguments";
import { findPricingCalls } from "../formulas/calls";
import type { Area, Workbook } from "../workbook";

export interface LocatedCall extends PlacedCall {
  readonly areas: readonly (Area | undefined)[];
}

/** Who reads what, among all of the workbook's Refix formulas. */
export interface Survey {
  /** The calls that price this bond, and that Apply may point at new cells. */
  readonly own: readonly LocatedCall[];
  /** The areas that the formulas of other bonds read. */
  readonly others: readonly Area[];
  readonly all: readonly Area[];
}

export async function survey(bond: SheetBond, workbook: Workbook): Promise<Survey> {
  const source = { workbook, outline: bond.outline };
  const placed = (await workbook.pricingFormulas()).flatMap(({ address, formula }) =>
    findPricingCalls(formula).map((call) => ({ address, formula, call })),
  );
  const calls = await Promise.all(
    placed.map(async (each) => ({ ...each, areas: await locateArguments(each, source) })),
  );
  const areasOf = (some: readonly LocatedCall[]): Area[] =>
    some.flatMap(({ areas }) => areas.flatMap((area) => area ?? []));
  return {
    // A book takes other blocks than a single bond does, so neither is pointed at the other's.
    own: calls.filter((each) => prices(each, bond) && each.call.isBook === bond.placed.call.isBook),
    others: areasOf(calls.filter((each) => !prices(each, bond))),
    all: areasOf(calls),
  };
}

function prices({ call, areas }: LocatedCall, { identity }: SheetBond): boolean {
  return identity.every((mark) =>
    typeof mark === "string"
      ? call.terms.some(({ text }) => text === mark)
      : areas.some((area) => area !== undefined && covers(area, mark)),
  );
}
