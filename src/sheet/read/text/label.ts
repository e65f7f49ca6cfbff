import type { Unit } from "../catalogue/field";
import type { DateOrder } from "../types";
import { currenciesOf, CURRENCY } from "./currency";
import { lettersAndDigits, normalise } from "./normalise";

/** One way to read a label. */
export interface LabelReading {
  readonly key: string;
  readonly unit: Unit | undefined;
  readonly hints?: Hints;
}

/** What else a label says about its values. */
export interface Hints {
  readonly dateOrder: DateOrder | undefined;
  /** A number under it is a term in days. */
  readonly inDays: boolean;
  /** The amount of the bond that its values are for. */
  readonly per: number | "Face" | undefined;
  readonly currencies: readonly string[];
}

const BRACKETS = /[([{]([^)\]}]*)[)\]}]/g;
const PERCENT = /%|\b(?:pct|per ?cent(?:age)?)\b/;
const BASIS_POINTS = /\b(?:bps?|basis points?)\b/;
const UNIT = `${PERCENT.source}|${BASIS_POINTS.source}`;
const PER = "(?:per|/) ?(?:share|bond|face|year|annum|[\\p{Sc} ]?\\d+(?:[,.]\\d{3})*(?: face| principal(?: amount)?)?)";
const OF = "of (?:par|face|conversion price)";
const DATE_PATTERN = "(?:dd?|mmm?|yy(?:yy)?)(?:[-/. ]?(?:dd?|mmm?|yy(?:yy)?)){2}";
const WORDS = "in|points?|pts|days|calendar|years|yrs|shares|decimal|fraction|annual(?:i[sz]ed)?|p\\.?a\\.?|optional";

/** What a label may add in brackets, or at its end, and stay the same label. */
const HARMLESS = new RegExp(
  `^(?:(?:${UNIT}|${PER}|${OF}|${DATE_PATTERN}|${WORDS}|required|continuous|ccy|y/n|${CURRENCY})(?![a-z])[ ,;]*)*$`,
  "u",
);
const ENDING = new RegExp(`(?: in)?(?: ?(?:${UNIT})(?: p\\.?a\\.?| ${OF})?| ${PER}| ${CURRENCY})[ :*]*$`, "u");

/** The key under which a vocabulary files a name. A % in the name is part of it. */
export function keyOf(name: string): string {
  return lettersAndDigits(normalise(name)) + (name.includes("%") ? "%" : "");
}

/** The key of a label without whatever it has in brackets. */
export function stemOf(label: string): string {
  return lettersAndDigits(normalise(label).replace(BRACKETS, ""));
}

function dateOrderOf(label: string): DateOrder | undefined {
  if (/\bdd?\W?mm?\W?yy/.test(label)) return "DMY";
  if (/\bmm?\W?dd?\W?yy/.test(label)) return "MDY";
  return /\byy\W?mm?\W?d/.test(label) ? "YMD" : undefined;
}

function perOf(label: string): Hints["per"] {
  const per = /(?:\bper|\/) ?\p{Sc}?(\d[\d,.]*|bond|face)/u.exec(label)?.[1];
  if (per === undefined) return undefined;
  return /\d/.test(per) ? Number(per.replace(/\D/g, "")) : "Face";
}

function unitOf(text: string): Unit | undefined {
  return BASIS_POINTS.test(text) ? "bp" : PERCENT.test(text) ? "%" : undefined;
}

/** The label as it stands, then without harmless brackets, then without a unit at its end as well. */
export function readingsOf(label: string): LabelReading[] {
  const text = normalise(label).replace(/_/g, " ");
  const bare = text.replace(BRACKETS, (all, inside: string) =>
    inside.length < 40 && HARMLESS.test(inside.trim()) ? " " : all,
  );
  const hints = {
    dateOrder: dateOrderOf(text),
    inDays: /\bdays\b/.test(text),
    per: perOf(text),
    currencies: currenciesOf(label),
  };
  const sign = text.includes("%") ? "%" : undefined;
  return [
    { key: lettersAndDigits(text), unit: sign },
    { key: lettersAndDigits(bare), unit: unitOf(text.match(BRACKETS)?.join() ?? "") ?? sign, hints },
    { key: lettersAndDigits(bare.trim().replace(ENDING, "")), unit: unitOf(text), hints },
  ];
}
