import { normalise } from "./normalise";

const CODES =
  "usd eur jpy gbp gbx chf cny cnh rmb hkd twd ntd krw inr sgd aud cad nzd sek nok dkk pln czk huf zar brl mxn " +
  "myr thb idr php vnd ils aed sar try rub";
const WORDS = ["rs\\.?", "kr\\.?", "s?fr\\.?", "zł", "yen", "yuan", "won", "euros?", "dollars?", "円", "元", "원"];

/** A pattern for a currency's sign, code or name, in normalised text. */
export const CURRENCY = `(?:[a-z]{0,2}\\p{Sc}|${[...CODES.split(" "), ...WORDS].join("|")})`;

/** The codes that each sign may stand for. */
const SIGNS: Readonly<Record<string, string>> = {
  $: "usd hkd twd ntd sgd aud cad nzd brl mxn",
  "€": "eur",
  "£": "gbp",
  "¥": "jpy cny",
  "₩": "krw",
  "₹": "inr",
};
const SAME_CODE: Readonly<Record<string, string>> = { cnh: "cny", rmb: "cny", ntd: "twd" };
const NAMED = new RegExp(`[${Object.keys(SIGNS).join("")}]|(?<![a-z])(?:${CODES.replaceAll(" ", "|")})(?![a-z])`);

/** The currencies that a label or a number may be in, by the code or the sign in it. None if it names none. */
export function currenciesOf(text: string): string[] {
  const name = NAMED.exec(normalise(text.replace(/\bGBp\b/, "GBX")))?.[0];
  return name === undefined ? [] : (SIGNS[name]?.split(" ") ?? [SAME_CODE[name] ?? name]);
}
