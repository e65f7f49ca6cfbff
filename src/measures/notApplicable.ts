import { RefixError } from "../contract/errors";

/** The bond lacks what a measure is about, such as a put. A report leaves it out, and a book leaves it blank. */
export class NotApplicable extends RefixError {
  constructor(message: string) {
    super(message, "#N/A");
  }
}
