import { formatNumber } from "../../contract/format";
import { describe, type Entry, fault } from "./entry";
import type { GivenTerms } from "./givenTerms";
import { show } from "./plain";
import { NEEDS_FACE } from "./schedules";
import { currenciesOf } from "./text/currency";
import { agree } from "./values";

/** The conversion price now in force, from itself or from the ratio. */
export function readConversionPrice(terms: GivenTerms, face: number | undefined): number {
  const price = terms.number("Conversion price");
  const ratio = terms.number("Conversion ratio");
  checkCurrency(terms.entries.get("Stock price"), terms.entries.get(price === undefined ? "Face" : "Conversion price"));
  if (ratio === undefined) {
    if (price !== undefined) return price;
    throw terms.missing(["Conversion price", "Conversion ratio"], "Give it, or Conversion ratio with Face.");
  }
  const entry = terms.entries.get("Conversion ratio") as Entry;
  if (face === undefined) throw fault(entry, ` shares ${NEEDS_FACE}`);
  if (price === undefined || agree(price, face / ratio)) return price ?? face / ratio;
  const implied = `with Face ${formatNumber(face)} that makes a price of ${formatNumber(face / ratio, 6)}`;
  throw fault(
    entry,
    `: ${implied}, but Conversion price is ${formatNumber(price)}. Check Face, or keep one of the two.`,
  );
}

function namedCurrencies({ heading, value }: Entry): readonly string[] {
  const typed = typeof value === "string" ? currenciesOf(value) : undefined;
  return typed?.length ? typed : (heading.hints?.currencies ?? []);
}

/** No amount is converted, so the two prices that make parity must not be marked as in different currencies. */
function checkCurrency(stock: Entry | undefined, other: Entry | undefined): void {
  if (!stock || !other) return;
  const [first, second] = [namedCurrencies(stock), namedCurrencies(other)];
  if (first.length === 0 || second.length === 0 || first.some((code) => second.includes(code))) return;
  throw fault(
    stock,
    `, but ${describe(other)} is ${show(other.value)}, in another currency. Give both in the same one.`,
  );
}
