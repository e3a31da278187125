/** The kinds of message that `check` gives, and few other commands. */
export type CheckCode =
  // Mnemonics and operands
  | "not-in-form"
  | "not-an-operand"
  | "unused-operand"
  | "operands-differ"
  | "repeated-definition"
  | "wrong-flag"
  // Names
  | "stale-name"
  | "read-before-write"
  | "result-not-written"
  | "unused-value"
  // Values
  | "truncation"
  | "short-value"
  | "narrow-element"
  | "signed-comparison"
  | "no-effect"
  | "empty-loop"
  // Notation
  | "assignment-sign"
  | "read-differently"
  | "shifted-sum"
  // What a page says beside its code
  | "altered-not-listed"
  | "listed-not-altered"
  | "defines-nothing"
  | "unmatched-row"
  | "unused-field"
  | "mode-overlap"
  // Findings that were set aside
  | "unused-ignore"
  | "stale-baseline"
  | "invalid-baseline";
