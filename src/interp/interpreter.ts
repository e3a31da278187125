import { evaluate } from "./evaluate.js";
import { execute } from "./execute.js";
import type { Interpreter } from "./frame.js";
import { locate } from "./locate.js";

/** The reference interpreter. It walks the syntax tree, and defines what the notation means. */
export const REFERENCE: Interpreter = { evaluate, locate, execute };
