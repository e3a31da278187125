// Short runs, whole process, against Node doing nothing.
import { readFileSync, writeFileSync } from "node:fs";
import { alternate, measure, msb0, need, reportTimes, scratch, shared } from "./support/measure.js";

const ROUNDS = 21;
const idle = () => measure([process.execPath, "-e", "0"]);

reportTimes(
  "one instruction",
  ...alternate(ROUNDS, () => measure(msb0("run", "-e", "add 3,4,5")), idle),
  4,
);

need("shared");
const name = "cr_int_predication.mdwn";
const [page, text] = [scratch(name), readFileSync(shared("corpus/drafts", name), "utf8")];
let edits = 0;
const edited = () => {
  writeFileSync(page, `${text}\nRevision ${++edits}.\n`);
  return measure(msb0("run", "--spec", page, "-e", "mcrfm 1,2,0,0b1100,0b0100"));
};
reportTimes(
  `edited ${text.split("\n").length - 1}-line page`,
  ...alternate(ROUNDS, edited, idle),
  7,
);
