import type { RefixError } from "../../contract/errors";
import { isRecovery } from "./catalogue/index";
import { isCalendarDate } from "./columns";
import { type Entry, fault } from "./entry";
import { isEmpty, isError, type Plain, show } from "./plain";
import { choiceOf } from "./values";

/** The fault in text that stands beyond a label's value, or undefined if it is only a remark. */
export function remarkFault(owner: Entry, text: string): RefixError | undefined {
  const { field } = owner.heading;
  if (isEmpty(owner.value) && field.kind !== "text") {
    const isValue = field.kind === "flag" ? /^\s*(?:true|yes)\s*$/i.test(text) : isError(text) || choiceOf(field, text);
    return isValue ? beyondBlank(owner, text) : undefined;
  }
  if (text.trim() !== "%" || !couldBePercent(owner)) return undefined;
  return fault(owner, `, with % beside it. Type it as the text '${owner.value}%, or as a decimal without the %.`);
}

/** Whether a further cell could be another value of the same label. A time stamp beside a price could not. */
export function isAlike({ heading, value }: Entry, other: Plain): boolean {
  return (
    heading.field.kind !== "text" && typeof other === typeof value && isCalendarDate(other) === isCalendarDate(value)
  );
}

/** Whether a bare rate makes sense both as a decimal and as a percentage, as a spread of 0.8 does. */
function couldBePercent({ heading: { field, unit }, value }: Entry): boolean {
  if (field.kind !== "rate" || unit || typeof value !== "number" || isRecovery(field)) return false;
  return value >= 0.1 && value <= field.most && value / 100 >= field.least;
}

export function beyondBlank(owner: Entry, value: Plain): RefixError {
  return fault({ ...owner, value: null }, `, but ${show(value)} stands beyond it. Put the value next to its label.`);
}

export function secondValue(owner: Entry, value: Plain): RefixError {
  const advice = owner.heading.field.cellOf ? "Give several rows as a table" : "For several bonds use CB.BOOK";
  return fault(owner, `, with a second value ${show(value)} beyond it. A label takes one value. ${advice}.`);
}
