/** The only two errors for which Excel shows a message. */
export type ErrorCode = "#VALUE!" | "#N/A";

/** A refusal meant for a trader: the message names the cause and the fix. */
export class RefixError extends Error {
  readonly code: ErrorCode;

  constructor(message: string, code: ErrorCode = "#VALUE!") {
    super(message);
    this.name = "RefixError";
    this.code = code;
  }
}
