import { bloomberg, choice, COUPON_RATE, DATE, DAYS, type Field, field, FLAG, MONEY } from "./field";
import { NUMBER, POINTS, PRICE, rate, REQUIRED } from "./field";

const FREQUENCY = choice(
  [1, "Annual, Annually, Yearly, Ann, A, PA, Once a year, 12M, 1Y"],
  [2, "Semi-annual, Semi-annually, Semi, Half-yearly, SA, S, Twice a year, Twice yearly, 6M"],
  [3, "Every four months, 4M"],
  [4, "Quarterly, Quarter, Qtr, Qtrly, Q, 3M"],
  [6, "Every two months, 2M"],
  [12, "Monthly, M, 1M"],
);

const DAY_COUNT = choice(
  ["30/360", "Bond basis, 30/360 bond basis, 30/360 ISDA, ISDA 30/360, 30/360 US, US 30/360, 30U/360, 360/360"],
  ["30E/360", "Eurobond basis, 30/360 European, 30/360 ICMA, 30/360 ISMA, ISMA-30/360, 30E/360 ICMA, 30S/360"],
  ["ACT/ACT", "A/A, ACT/ACT ICMA, ACT/ACT ISMA, ICMA ACT/ACT, ISMA ACT/ACT, ACT/ACT bond, ISMA-99"],
  ["ACT/365", "A/365, A/365F, ACT/365F, ACT/365 fixed"],
  ["ACT/360", "A/360"],
);

export const BOND_FIELDS: readonly Field[] = [
  field(
    "Maturity",
    DATE,
    REQUIRED,
    "The day on which the bond redeems.",
    "Maturity date, Final maturity, Matures, Expiry, Expiry date, Redemption date, Years to maturity, Time to maturity",
  ),
  field(
    "Face",
    bloomberg("PAR_AMT", MONEY),
    "100",
    "The amount of one bond. A conversion ratio, a coupon Amount and a make-whole table are per Face, and need it.",
    "Face value, Face amount, Par, Par value, Par amount, Nominal, Nominal value, Denomination, Principal",
  ),
  field(
    "Coupon",
    bloomberg("CPN", COUPON_RATE, "%"),
    "0",
    "The annual rate. A coupon table replaces it.",
    "Coupon rate, Annual coupon",
  ),
  field(
    "Frequency",
    bloomberg("CPN_FREQ", { ...FREQUENCY, unit: "payments a year" }),
    "2, or the spacing of the coupon table",
    "Coupons a year, as a number or in words. Their dates roll back from maturity.",
    "Freq, Coupon frequency, Coupon freq, Payment frequency, Coupons per year, Payments per year",
  ),
  field(
    "Day count",
    bloomberg("DAY_CNT_DES", DAY_COUNT),
    "30/360",
    "How interest accrues. 30/360 is the ISDA bond basis, and ACT/ACT is ICMA's.",
    "Day count convention, Day count basis, Day basis, Accrual basis, DCC",
  ),
  field(
    "Issue date",
    bloomberg("ISSUE_DT", DATE),
    "none",
    "The start of interest, for a first period of odd length.",
    "Issued, Date of issue, Issuance date",
  ),
  field(
    "First coupon date",
    bloomberg("FIRST_CPN_DT", DATE),
    "none",
    "The end of a first period of odd length.",
    "First coupon, First payment date, First interest payment date",
  ),
  field(
    "Redemption",
    bloomberg("REDEMP_VAL", PRICE),
    "100",
    "What is repaid at maturity, without the last coupon.",
    "Redemption price, Redemption value, Redemption amount, Final redemption, Redemption at maturity",
  ),
];

export const CONVERSION_FIELDS: readonly Field[] = [
  field(
    "Conversion price",
    bloomberg("CV_CNVS_PX", MONEY),
    "required, or Conversion ratio",
    "The one now in force. Given with a ratio, the two must agree to 0.1%.",
    "Conv price, Conv px, Current conversion price, Conversion price (current), Strike, Strike price",
  ),
  field(
    "Conversion ratio",
    bloomberg("CV_CNVS_RATIO", { ...NUMBER, unit: "shares per Face" }),
    "required, or Conversion price",
    "The shares that one bond now converts into. It needs Face.",
    "Ratio, Conv ratio, Conversion rate, Current conversion ratio, Shares per bond",
  ),
  field(
    "Initial conversion price",
    MONEY,
    "the current one",
    "The price at issue, to which a reset's floor refers on basis Initial.",
    "Initial conv price, Original conversion price, Conversion price (initial), Initial strike",
  ),
  field(
    "Conversion start",
    bloomberg("CV_START_DT", DATE),
    "open",
    "The first day on which the holder may convert.",
    "Conversion start date, Conversion from, Convertible from, Conv start, First conversion date",
  ),
  field(
    "Conversion end",
    bloomberg("CV_UNTIL", DATE),
    "maturity",
    "The last day on which the holder may convert.",
    "Conversion end date, Conversion to, Conversion until, Convertible until, Conv end, Last conversion date",
  ),
  field(
    "Mandatory",
    FLAG,
    "FALSE",
    "TRUE if the bond turns into shares at maturity whatever their price.",
    "Mandatory conversion, Is mandatory",
  ),
];

export const CALLED_FIELDS: readonly Field[] = [
  field(
    "Notice days",
    bloomberg("CALL_DAYS_NOTICE", { ...DAYS, unit: "calendar days" }),
    "0",
    "The time from a call's notice to its redemption, during which the holder may still convert.",
    "Notice, Notice period, Notice period days, Days notice, Call notice, Call notice days, Call notice period",
  ),
  field("Make-whole cash", POINTS, "none", "Cash that the holder gets on a call.", "MW cash"),
  field(
    "Make-whole shares",
    rate(0, 1),
    "none",
    "Extra shares on a call, as a fraction of the conversion ratio.",
    "MW shares",
  ),
  field(
    "Make-whole coupons",
    FLAG,
    "FALSE",
    "TRUE if a call pays the coupons that remain, up to Make-whole until.",
    "Coupon make-whole, MW coupons",
  ),
  field(
    "Make-whole until",
    DATE,
    "always",
    "The last notice date that earns a make-whole.",
    "Make-whole end, Make-whole end date, MW until",
  ),
];
