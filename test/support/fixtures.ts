import type { Matrix, TermsArguments } from "../../src/sheet/cells";

type Ranges = Record<"market" | "coupons" | "dividends" | "resets" | "calls" | "puts", Matrix | null>;

/** A fixture's named ranges, in worksheet order. */
export function argumentsOf(args: Ranges & { bond: Matrix; more: Matrix[] }): TermsArguments {
  return [args.bond, args.market, args.coupons, args.dividends, args.resets, args.calls, args.puts, args.more];
}
