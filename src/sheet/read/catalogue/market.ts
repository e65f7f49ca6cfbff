import { choice, DATE, type Field, field, INTEREST_RATE, MONEY, orNone, POINTS, rate } from "./field";
import { REQUIRED, TEXT, VOLATILITY } from "./field";

export const MARKET_FIELDS: readonly Field[] = [
  field(
    "Valuation date",
    { ...DATE, unit: "date", range: "a date" },
    "required, unless every date is a term",
    "The day of the price, which is also the settlement date.",
    "Val date, Value date, Pricing date, Evaluation date, Settlement date, Settle date, As of, As of date, Today",
  ),
  field(
    "Stock price",
    MONEY,
    REQUIRED,
    "In the currency of the conversion price.",
    "Spot, Spot price, Stock, Stock px, Share price, Underlying price, Equity price",
  ),
  field(
    "Volatility",
    VOLATILITY,
    "required, or Volatility curve",
    "The stock's annual volatility.",
    "Vol, Sigma, Stock volatility, Stock vol, Equity volatility, Equity vol",
  ),
  field(
    "Rate",
    INTEREST_RATE,
    "required, or Rate curve",
    "The risk-free rate, continuously compounded. Here 0 is zero, not a blank.",
    "Risk-free rate, Risk-free, Interest rate, Risk-free interest rate, RFR, RF rate",
  ),
  field(
    "Credit spread",
    rate(-0.1, 1),
    "0",
    "The issuer's spread over Rate, continuously compounded.",
    "Spread, CDS spread, Issuer spread",
  ),
  field(
    "Dividend yield",
    rate(-0.25, 0.25),
    "0",
    "A continuous yield. Beside a dividend table it starts after the last ex-date.",
    "Div yield, Div yld, Dvd yield, Dvd yld",
  ),
  field(
    "Borrow cost",
    rate(-0.5, 1),
    "0",
    "The annual fee for borrowing the stock, which adds to its yield.",
    "Borrow, Borrow fee, Borrow rate, Stock borrow, Stock borrow cost, Cost of borrow",
  ),
  field("Recovery", rate(0, 1), "0", "The fraction of face that is paid on default.", "Recovery rate, Bond recovery"),
  field(
    "Stock recovery",
    rate(0, 1),
    "0",
    "The fraction of its price that the stock keeps on default.",
    "Equity recovery",
  ),
  field(
    "Average so far",
    orNone(MONEY),
    "the stock price",
    "The mean close to date, inside a reset's averaging period.",
    "Avg so far, Average to date",
  ),
  field(
    "Market price",
    { ...POINTS, range: "above 0" },
    "none",
    "The bond's quoted price, for implied values, yields and cheapness.",
    "Mkt price, Market px, Bond price, CB price, Convertible price, Quoted price",
  ),
  field(
    "Quote",
    choice(["Clean", "Clean price"], ["Dirty", "Dirty price, Full, Full price"]),
    "Clean",
    "Whether Market price leaves out accrued interest or includes it.",
    "Quote type, Quote basis, Price type, Quoted",
  ),
];

export const SETTING_FIELDS: readonly Field[] = [
  field(
    "Credit model",
    choice(["Hazard", "Hazard rate"], ["TF", "Tsiveriotis-Fernandes, Tsiveriotis and Fernandes"]),
    "Hazard",
    "Hazard prices default as an event. TF discounts the cash part alone at the spread.",
  ),
  field(
    "Reset method",
    choice(["Exact", ""], ["First", ""], ["Rolling", ""], ["Blend", ""]),
    "Exact",
    "How several resets on basis Initial are priced. All but Exact are proxies, for comparison.",
  ),
  field(
    "Call cushion",
    rate(0, 1),
    "0",
    "The issuer waits until parity is this fraction above the trigger, or above the call price if there is none.",
    "Cushion",
  ),
  field(
    "Accuracy",
    choice(["Standard", "Std, Normal"], ["Fine", "High"], ["Quick", "Fast"]),
    "Standard",
    "Standard is within 0.005 points of the model's true value, and Fine within 0.001. " +
      "Counts and averages have errors of their own: Fine solves them close by close, which is slow, " +
      "Standard does so where it must, and Quick never does.",
  ),
  field("Date system", choice([1900, ""], [1904, ""]), "1900", "1904 in a workbook that counts its dates from 1904."),
  field(
    "Measures",
    { ...TEXT, kind: "names", range: "names of measures" },
    "the usual columns",
    "The columns of CB.BOOK.",
  ),
];

export const DESCRIPTIVE_FIELDS: readonly Field[] = [
  field("ID", TEXT, "none", "Ties a bond to its rows in a book's tables.", "Bond ID, Security ID, Identifier, Code"),
  field("Name", TEXT, "none", "The bond's name.", "Bond, Bond name, Security, Security name"),
  field("ISIN", TEXT, "none", "The bond's ISIN.", "ID_ISIN"),
  field("Ticker", TEXT, "none", "The bond's or the stock's ticker.", "Symbol, Stock ticker"),
  field("Issuer", TEXT, "none", "The issuer's name.", "Issuer name, Company"),
  field("Currency", TEXT, "none", "For the record only: no amount is converted.", "CCY, CRNCY"),
  field("Rating", TEXT, "none", "The credit rating.", "Credit rating"),
  field(
    "Historical volatility",
    VOLATILITY,
    "none",
    "To compare with implied volatility. No price depends on it.",
    "Historical vol, Historic volatility, Hist vol, Realised volatility, Realized volatility",
  ),
  field("Notes", TEXT, "none", "Any remark.", "Note, Comment, Comments, Remark, Remarks, Description"),
];
