import { AMOUNT, bloomberg, choice, COUPON_RATE, DATE, DAYS, type Field, field, INTEREST_RATE, LEVEL } from "./field";
import { MONEY, NUMBER, orNone, PRICE, rate, REQUIRED, TABLE, VOLATILITY } from "./field";

export interface Schedule {
  /** The label that names the table in a block or in `more`. */
  readonly field: Field;
  readonly columns: readonly Field[];
  /** How many of the first columns a table may give without a header. */
  readonly unheaded: number;
  /** What goes before a column's name to give a one-row table as labels. */
  readonly prefix?: string;
  /** Usual columns that no price depends on. */
  readonly passedOver?: readonly string[];
}

const TRIGGER = orNone(LEVEL);
const TRIGGER_PRICE = field(
  "Trigger price",
  orNone(MONEY),
  "none",
  "The trigger as a stock price, at the current conversion price.",
  "Trigger stock price, Trigger share price",
);
const DAYS_HELP = "How many of the last Window closes must meet the trigger.";
const DAYS_SYNONYMS = "Trigger days, Days required";
const WINDOW_HELP = "How many closes are looked at.";
const WINDOW_SYNONYMS = "Out of, Window days, Trigger window";
const FROM_SYNONYMS = "From date, Start, Start date, Begin, First date";
const TO = field("To", DATE, "the next From, else maturity", "The window's last day.", "To date, End, End date, Until");
const CURVE_DATE = field("Date", DATE, REQUIRED, "A date or a term.", "Term, Tenor, Maturity, Expiry, Years, Pillar");

export const COUPONS: Schedule = {
  field: field("Coupons", TABLE, "none", "Each payment, the last at maturity.", "Coupon schedule, Coupon table"),
  columns: [
    field("Date", DATE, REQUIRED, "The day of payment.", "Payment date, Pay date, Coupon date, Years"),
    field("Rate", bloomberg("CPN", COUPON_RATE, "%"), "0", "The annual rate.", "Coupon, Coupon rate, Annual rate"),
    field(
      "Amount",
      { ...AMOUNT, unit: "currency per Face" },
      "none",
      "The payment, in place of Rate.",
      "Coupon amount, Payment, Interest amount",
    ),
  ],
  unheaded: 2,
  passedOver: ["Record date", "Ex-date", "Period", "Year"],
};

export const DIVIDENDS: Schedule = {
  field: field("Dividends", TABLE, "none", "The stock's dividends.", "Dividend schedule, Dividend table"),
  columns: [
    field("Ex-date", DATE, REQUIRED, "The day on which the stock drops.", "Date, Ex-dividend date, Ex-div date, Years"),
    field("Amount", AMOUNT, "0", "Cash per share.", "Cash, Cash amount, Per share, Amount per share, DPS"),
    field("Percent", rate(0, 0.25), "0", "A fraction of the stock price: 0.02 or 2%.", "Percentage, Proportional"),
  ],
  unheaded: 3,
  prefix: "Dividend",
  passedOver: ["Record date", "Pay date", "Payment date", "Payable date", "Declared date", "Declaration date", "Year"],
};

export const RESETS: Schedule = {
  field: field("Resets", TABLE, "none", "Resets of the conversion price.", "Reset schedule, Reset table, Refixes"),
  columns: [
    field("Date", DATE, REQUIRED, "The day of the reset.", "Refix date, Years"),
    field("Floor", orNone(LEVEL), "none", "The lowest new price, as a fraction of the one that Floor basis names."),
    field("Cap", LEVEL, "100%", "The highest new price, as a fraction of the previous one; or None.", "Ceiling"),
    field(
      "Floor basis",
      choice(["Initial", "Original, Initial conversion price"], ["Previous", "Prev, Prior, Previous conversion price"]),
      "Initial",
      "The conversion price to which Floor refers.",
      "Basis, Floor reference",
    ),
    field("Multiplier", LEVEL, "100%", "The new price as a fraction of the stock price.", "Multiple"),
    field(
      "Average days",
      DAYS,
      "1",
      "How many closes are averaged, ending on the reset date.",
      "Averaging days, Avg days, Averaging period",
    ),
    field("Alpha", NUMBER, "1", "1 / Cap, in place of Cap.", "α"),
    field("Beta", orNone(NUMBER), "none", "1 / Floor, in place of Floor.", "β"),
    field(
      "Floor price",
      orNone(MONEY),
      "none",
      "The floor in currency, in place of Floor.",
      "Minimum conversion price",
    ),
    field(
      "Conversion price",
      orNone(MONEY),
      "none",
      "Sets the conversion price outright: a step-down.",
      "New conversion price, Conv price, Strike",
    ),
  ],
  unheaded: 6,
  prefix: "Reset",
};

export const CALLS: Schedule = {
  field: field("Calls", TABLE, "none", "The issuer's calls.", "Call schedule, Call table"),
  columns: [
    field("From", bloomberg("NXT_CALL_DT", DATE), "required, or On", "The first day for notice.", FROM_SYNONYMS),
    TO,
    field("Price", bloomberg("NXT_CALL_PX", PRICE), "100", "Clean: accrued is added.", "Px, Strike, Redemption price"),
    field(
      "Trigger",
      bloomberg("SOFT_CALL_TRIGGER", TRIGGER),
      "none",
      "The stock must be at or above this fraction of the conversion price.",
      "Trigger level, Hurdle",
    ),
    field("Days", bloomberg("SOFT_CALL_DAYS", DAYS), "one touch", DAYS_HELP, DAYS_SYNONYMS),
    field("Window", bloomberg("SOFT_CALL_OUT_OF", DAYS), "Days", WINDOW_HELP, WINDOW_SYNONYMS),
    field("On", DATE, "none", "A call on one day only, in place of From and To.", "On date"),
    TRIGGER_PRICE,
    field("Date", DATE, "none", "Stands for From beside a To. Alone it is refused: it could mean From or On."),
  ],
  unheaded: 6,
  prefix: "Call",
};

export const PUTS: Schedule = {
  field: field("Puts", TABLE, "none", "The holder's puts.", "Put schedule, Put table"),
  columns: [
    field("Date", bloomberg("NXT_PUT_DT", DATE), "required, or From", "The day of the put.", "On, Years"),
    field("Price", bloomberg("NXT_PUT_PX", PRICE), "100", "Clean: accrued is added.", "Px, Strike, Redemption price"),
    field("From", DATE, "none", "The first day of a window, in place of Date.", FROM_SYNONYMS),
    TO,
    field(
      "Trigger",
      TRIGGER,
      "none",
      "The stock must be below this fraction of the conversion price.",
      "Trigger level",
    ),
    field("Days", DAYS, "one touch", DAYS_HELP, DAYS_SYNONYMS),
    field("Window", DAYS, "Days", WINDOW_HELP, WINDOW_SYNONYMS),
    TRIGGER_PRICE,
  ],
  unheaded: 2,
  prefix: "Put",
};

export const RATE_CURVE: Schedule = {
  field: field("Rate curve", TABLE, "none", "Zero rates, in place of Rate.", "Yield curve, Zero curve, Rates curve"),
  columns: [
    CURVE_DATE,
    field("Rate", INTEREST_RATE, REQUIRED, "The zero rate, continuously compounded.", "Zero rate, Interest rate"),
  ],
  unheaded: 2,
};

export const VOLATILITY_CURVE: Schedule = {
  field: field("Volatility curve", TABLE, "none", "Implied volatilities, in place of Volatility.", "Vol curve"),
  columns: [
    CURVE_DATE,
    field("Volatility", VOLATILITY, REQUIRED, "The implied volatility.", "Vol, Implied volatility, Implied vol"),
  ],
  unheaded: 2,
};

export const MAKE_WHOLE_TABLE: Schedule = {
  field: field(
    "Make-whole table",
    TABLE,
    "none",
    "Additional shares per Face on a call: stock prices across and dates down, or transposed, or a row for each pair.",
    "Make-whole grid, Make-whole matrix, Make-whole schedule, MW table",
  ),
  columns: [
    field("Date", DATE, REQUIRED, "The notice date.", "Effective date, Years"),
    field("Stock price", MONEY, REQUIRED, "The stock price on that date.", "Share price, Price, Spot"),
    field(
      "Additional shares",
      { ...orNone(NUMBER), unit: "shares per Face", range: "0 or more" },
      "0",
      "The extra shares.",
      "Shares, Extra shares, Make-whole shares",
    ),
  ],
  unheaded: 3,
};

export const SCHEDULES: readonly Schedule[] = [
  COUPONS,
  DIVIDENDS,
  RESETS,
  CALLS,
  PUTS,
  RATE_CURVE,
  VOLATILITY_CURVE,
  MAKE_WHOLE_TABLE,
];
