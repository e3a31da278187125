import type { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Trap } from "../machine/trap.js";
import { stateKeys } from "../spec/registers.js";
import { isReadable } from "./process.js";
import { applyState, readKey } from "./state.js";

const SYSTEM_CALL = "system-call";
const [EXIT, WRITE, EXIT_GROUP] = [1n, 4n, 234n];
const [BAD_DESCRIPTOR, BAD_ADDRESS] = [9n, 14n];
/** A longer write is a short write, as Linux allows. */
const MOST_WRITTEN = 2n ** 20n;

/** The two Linux system calls that a freestanding program needs. Any other stays a trap. */
export class LinuxHost {
  /** Set once the program has called `exit`. */
  status: number | undefined;
  #refused: bigint | undefined;
  readonly #write: (descriptor: 1 | 2, bytes: Uint8Array) => void;

  constructor(write: (descriptor: 1 | 2, bytes: Uint8Array) => void) {
    this.#write = write;
  }

  /** A trap that ended the run, with the number of the call if it was one. */
  explain(trap: Trap): Trap {
    if (trap.trap !== SYSTEM_CALL || this.#refused === undefined) return trap;
    const known = `exit (${EXIT}), write (${WRITE}) and exit_group (${EXIT_GROUP})`;
    return new Trap(
      trap.trap,
      `r0 asks for Linux call ${this.#refused}, and msb0 has only ${known}`,
    );
  }

  readonly serve = ({ trap }: Trap, machine: Machine): "resume" | "exit" | undefined => {
    if (trap !== SYSTEM_CALL) return undefined;
    const [call, first, start, length, flags] = ["r0", "r3", "r4", "r5", "cr0"].map((name) => {
      const key = stateKeys(machine.spec).get(name);
      return key && readKey(machine, key).value;
    });
    if (first === undefined || start === undefined || length === undefined || flags === undefined)
      return undefined;
    if (call === EXIT || call === EXIT_GROUP) {
      this.status = Number(first & 0xffn);
      return "exit";
    }
    this.#refused = call;
    if (call !== WRITE) return undefined;
    const descriptor = first === 1n ? 1 : first === 2n ? 2 : undefined;
    const size = length < MOST_WRITTEN ? length : MOST_WRITTEN;
    const failure = !descriptor
      ? BAD_DESCRIPTOR
      : !isReadable(machine, start, length) && BAD_ADDRESS;
    if (descriptor && !failure)
      this.#write(
        descriptor,
        Uint8Array.from({ length: Number(size) }, (_, at) =>
          Number(machine.load(after(start, at), 1).value),
        ),
      );
    // The summary overflow bit of CR0 says whether r3 holds an error.
    applyState(
      machine,
      failure ? { r3: failure, cr0: flags | 1n } : { r3: size, cr0: flags & ~1n },
      () => undefined,
    );
    return "resume";
  };
}
