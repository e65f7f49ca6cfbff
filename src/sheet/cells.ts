import type { RefixError } from "../contract/errors";

/** A cell as Excel passes it. An object is an error or a formatted number, told apart by its shape. */
export type Cell = number | string | boolean | null | undefined | object;
export type Matrix = readonly (readonly Cell[])[];

/** An optional range argument: null when the formula omits it. */
export type OptionalRange = Matrix | null | undefined;

/** The arguments that every function shares, in worksheet order. In a book, `bond` is the table of bonds. */
export type TermsArguments = [
  bond: Matrix,
  market?: OptionalRange,
  coupons?: OptionalRange,
  dividends?: OptionalRange,
  resets?: OptionalRange,
  calls?: OptionalRange,
  puts?: OptionalRange,
  more?: readonly OptionalRange[] | null,
];

export type ResultCell = number | string | boolean | RefixError;
export type ResultMatrix = ResultCell[][];
