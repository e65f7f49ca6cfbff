const CODES =
  "usd eur jpy gbp gbx chf cny cnh rmb hkd twd ntd krw inr sgd aud cad nzd sek nok dkk pln czk huf zar brl mxn " +
  "myr thb idr php vnd ils aed sar try rub";
const WORDS = ["rs\\.?", "kr\\.?", "s?fr\\.?", "zł", "yen", "yuan", "won", "euros?", "dollars?", "円", "元", "원"];

/** A pattern for a currency's sign, code or name, in normalised text. */
export const CURRENCY = `(?:[a-z]{0,2}\\p{Sc}|${[...CODES.split(" "), ...WORDS].join("|")})`;
