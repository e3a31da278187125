/** The kinds of message that only `check` gives. */
export type CheckCode = "unused-value";
