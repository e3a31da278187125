import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licences of the libraries that some bundled modules come from, as one text. */
export function licencesOf(modules) {
  const libraries = new Set(
    modules.map((path) => /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0]),
  );
  const licences = [...libraries].filter(Boolean).flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map(
        (name) =>
          `${folder.replace(/^.*node_modules./, "")}\n\n${readFileSync(join(folder, name), "utf8")}`,
      ),
  );
  return licences.join("\n\n");
}
