// What a step costs a testbench: with much memory and with little, and beside a process that only echoes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { loadIsa } from "../dist/index.js";
import { median, msb0, report } from "./support/measure.js";

const LOOP = `li 4,0x2000
  1: ld 5,0(4); addi 5,5,1; std 5,0(4); xor 6,6,5; rldicl 7,6,3,8; cmpdi 7,0; b 1b`;
const [WARM_UP, ROUNDS, EACH] = [3000, 5, 200];
const ECHO = `require("node:readline").createInterface({ input: process.stdin })
  .on("line", (line) => process.stdout.write(line + "\\n"));`;

/** The median microseconds that each action takes. They take turns, so that they meet the same noise. */
async function alternate(...actions) {
  for (const action of actions) for (let done = 0; done < WARM_UP; done++) await action();
  const times = actions.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [at, action] of actions.entries())
      for (let done = 0; done < EACH; done++) {
        const start = performance.now();
        await action();
        times[at].push((performance.now() - start) * 1000);
      }
  return times.map(median);
}

const microseconds = (own, base) => `${own.toFixed(1)} µs against ${base.toFixed(1)} µs`;

function stepper(isa, mebibytes) {
  const machine = isa.machine({ asm: LOOP });
  const bytes = "5a".repeat(2 ** 20);
  for (let at = 1; at <= mebibytes; at++) machine.set({ mem: { [at * 2 ** 20]: bytes } });
  return () => {
    if (machine.step().retired.length !== 1) throw new Error("the program has ended");
  };
}

const children = [];

function roundTripper([program, ...args], expected) {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  children.push(child);
  return async () => {
    child.stdin.write('{"step":1}\n');
    const [reply] = await once(child.stdout, "data");
    if (!reply.includes(expected)) throw new Error(`unexpected reply: ${reply}`);
  };
}

const trips = [
  roundTripper([process.execPath, "-e", ECHO], "step"),
  roundTripper(msb0("cosim", "-e", LOOP), "writes"),
  roundTripper(msb0("cosim", "--board", "microwatt", "-e", LOOP), "writes"),
];
const [echo, plain, board] = await alternate(...trips);
report("a round trip", plain / echo, 4, microseconds(plain, echo));
report("a round trip on a board", board / echo, 4, microseconds(board, echo));
// On a busy machine the clock mostly shows the scheduler, so Linux's processor time is given too.
if (process.platform === "linux") {
  const spent = (pid) => parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8")) / 1000;
  const costs = [];
  for (const [at, trip] of trips.entries()) {
    const both = () => spent(process.pid) + spent(children[at].pid);
    const start = both();
    for (let done = 0; done < WARM_UP; done++) await trip();
    costs.push((both() - start) / WARM_UP);
  }
  report("its processor time", costs[1] / costs[0], 4, microseconds(costs[1], costs[0]));
  report("the same on a board", costs[2] / costs[0], 4, microseconds(costs[2], costs[0]));
}
for (const child of children) child.stdin.end();

const isa = await loadIsa();
const [little, much] = await alternate(stepper(isa, 0), stepper(isa, 2));
report("a step, with 2 MiB", much / little, 1.2, microseconds(much, little));
