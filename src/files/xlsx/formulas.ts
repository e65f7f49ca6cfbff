import { isFunction, tokenize, tokenTypes } from "@borgar/fx";

/** Functions newer than the file format, which a file must prefix with `_xlfn.`. */
const NEWER_FUNCTIONS = new Set(
  `ACOT ARABIC BASE CHOOSECOLS CHOOSEROWS CONCAT COT DAYS DECIMAL DROP EXPAND FORMULATEXT GAMMA GAUSS HSTACK IFNA IFS
  ISFORMULA ISOWEEKNUM MAXIFS MINIFS MUNIT NUMBERVALUE PDURATION PHI RANDARRAY RRI SEQUENCE SHEET SHEETS SORTBY SWITCH
  TAKE TEXTAFTER TEXTBEFORE TEXTJOIN TEXTSPLIT TOCOL TOROW UNICHAR UNICODE UNIQUE VSTACK WRAPCOLS WRAPROWS XLOOKUP
  XMATCH XOR`.split(/\s+/),
);
const OLD_DOTTED_FUNCTIONS = new Set(["ERROR.TYPE", "ISO.CEILING", "NETWORKDAYS.INTL", "WORKDAY.INTL"]);
const QUOTED = /("[^"]*"|'[^']*')/;

/** A formula as it is typed, from the form in which a file stores it. */
export function fromStoredFormula(stored: string): string {
  if (!stored.includes("_xl")) return `=${stored}`;
  const pieces = stored.split(QUOTED).map((piece, index) => {
    if (index % 2 === 1) return piece;
    // Excel saves the add-in's CB.PRICE as _xldudf_CB_PRICE, at times behind the number of a broken link.
    return piece.replace(/(?:\[\d+\]!)?(?:_xll\.)?_xldudf_CB_/gi, "CB.").replace(/_xl(?:fn|ws|pm|eta|l|udf)\./g, "");
  });
  return `=${pieces.join("").replace(/\bANCHORARRAY\(((?:'[^']*'|[^()'"])+)\)/g, "$1#")}`;
}

function storedName(name: string): string {
  const upper = name.toUpperCase();
  if (upper === "SORT" || upper === "FILTER") return `_xlfn._xlws.${upper}`;
  const isNewer = NEWER_FUNCTIONS.has(upper) || (upper.includes(".") && !OLD_DOTTED_FUNCTIONS.has(upper));
  return isNewer ? `_xlfn.${upper}` : name;
}

/**
 * A formula as a file stores it, or undefined if another spreadsheet might not compute it: it calls the add-in,
 * refers to a spill, names its own variables, or is not well formed, which would make Excel refuse the whole file.
 */
export function toStoredFormula(formula: string): string | undefined {
  let depth = 0;
  let stored = "";
  for (const token of tokenize(formula).slice(1)) {
    const isOperator = token.type === tokenTypes.OPERATOR;
    if (token.type === tokenTypes.UNKNOWN || token.unterminated) return undefined;
    if (isFunction(token) && /^(?:CB\.|LET$|LAMBDA$)/i.test(token.value)) return undefined;
    if (isOperator && "#@".includes(token.value)) return undefined;
    if (isOperator && token.value === "(") depth++;
    if (isOperator && token.value === ")" && --depth < 0) return undefined;
    stored += isFunction(token) ? storedName(token.value) : token.value;
  }
  return depth === 0 && /[^-+*/^&=<>,:\s]\s*$/.test(stored) ? stored : undefined;
}
