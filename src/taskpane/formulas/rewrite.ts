import { FIRST_MORE, type PricingCall } from "./calls";

/** Puts `text` in place of the characters from `start` up to `end`. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function literal(value: number | string | boolean): string {
  return typeof value === "string" ? `"${value.replaceAll('"', '""')}"` : String(value).toUpperCase();
}

export function replaceTerm(call: PricingCall, index: number, text: string): Splice {
  return { start: call.terms[index].start, end: call.terms[index].end, text };
}

/** Makes `texts` the arguments from `index` on, filling in any omitted schedules before them. */
export function insertTerms(call: PricingCall, index: number, texts: readonly string[]): Splice {
  const position = call.terms[Math.min(index, call.terms.length) - 1].end;
  const omitted = Math.max(0, FIRST_MORE - call.terms.length);
  return { start: position, end: position, text: `${",".repeat(omitted + 1)}${texts.join(",")}` };
}

/** Leaves all the rest of the formula as it was typed. The splices must not overlap. */
export function applySplices(formula: string, splices: readonly Splice[]): string {
  const fromTheRight = [...splices].sort((first, second) => second.start - first.start || second.end - first.end);
  return fromTheRight.reduce(
    (text, splice) => text.slice(0, splice.start) + splice.text + text.slice(splice.end),
    formula,
  );
}
