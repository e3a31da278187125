import { Escape } from "../text/escape.js";

/** The trap that an undecodable word raises. */
export const ILLEGAL_INSTRUCTION = "illegal-instruction";
/** The trap that an access to a faulting address raises. */
export const STORAGE = "storage";

/** An architectural interrupt. It is a result of running, and no fault in anybody's text. */
export class Trap extends Escape {
  readonly trap: string;
  /** Why it was raised, if the spec says. */
  readonly reason: string | undefined;
  /** The number that it is about, such as an address. */
  readonly detail: bigint | undefined;

  constructor(trap: string, reason?: string, detail?: bigint) {
    super(trap);
    this.trap = trap;
    this.reason = reason;
    this.detail = detail;
  }
}
