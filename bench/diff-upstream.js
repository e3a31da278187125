// The bundled instructions against upstream's pages: how many are settled, and which are not.
import { measure, msb0, need, shared } from "./support/measure.js";

need("shared");
const command = msb0("diff", "bundled", shared("corpus/openpower-isa"), "--json");
const { cpu, stdout } = measure([
  "bash",
  "-c",
  '"$@" 2>/dev/null || [ $? = 1 ]',
  "bash",
  ...command,
]);
const compared = JSON.parse(stdout).results.filter(
  ({ kind, verdict, places }) =>
    kind === "instruction" && verdict !== "added" && places.new?.file.endsWith(".mdwn"),
);
const isFloat = ({ places }) => places.old.file.includes("float");
for (const [title, results] of [
  ["floating point", compared.filter(isFloat)],
  ["all the others", compared.filter((result) => !isFloat(result))],
]) {
  console.log(`${title}: ${results.length}`);
  for (const verdict of ["equivalent", "different", "invalid", "unproven"]) {
    const names = results.filter((result) => result.verdict === verdict).map(({ name }) => name);
    console.log(
      `  ${verdict.padEnd(12)} ${String(names.length).padStart(3)}  ${verdict === "equivalent" ? "" : names.join(" ")}`,
    );
  }
}
console.log(`CPU ${cpu.toFixed(0)} s`);
