/** Control characters can move the cursor or retitle the window, and direction marks can reorder a row's digits. */
export function printable(text: string): string {
  return text.replace(/[\t\r\n\u2028\u2029]+/g, " ").replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** A line for the person at the terminal, apart from the results. */
export function tell(message: string): void {
  process.stderr.write(`refix: ${printable(message)}\n`);
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}
