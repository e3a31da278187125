import { isAbsolute, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { check, type Checked } from "../check/check.js";
import { regionsIn, type Region } from "../fmt/regions.js";
import { bundledSpec } from "../node/bundled.js";
import { specLayers } from "../node/load-spec.js";
import { ROOT } from "../node/package.js";
import { isPage, isPseudocodeFile, isYaml, looksLikeSpec } from "../spec/file-kinds.js";
import { EMPTY_SPEC, layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import { attempt, type Diagnostic } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";

/** One version of an open document, and all that is known about it. */
export interface Analysis extends Checked {
  readonly source: Source;
  readonly document: TextDocument;
  readonly regions: readonly Region[];
  /** The spec without the document. */
  readonly beneath: Spec;
}

interface Base {
  readonly spec: Spec;
  readonly given: readonly Source[];
  readonly faults: readonly Diagnostic[];
}

const EXTENSIONS: Readonly<Record<string, string>> = { yaml: ".yaml", pseudocode: ".pseudo" };

/** The specs that an open document is laid over, as `check` lays a file over its `--spec` paths. */
export class Workspace {
  readonly #paths: readonly string[];
  readonly #beneath: Spec;
  readonly #revision: string | undefined;
  readonly #bases = new Map<string, Base>();
  #analyses = new WeakMap<TextDocument, { version: number; analysis: Analysis }>();

  constructor(paths: readonly string[], hasBundled: boolean, revision?: string) {
    this.#paths = paths.map((path) => resolve(path));
    this.#beneath = hasBundled ? bundledSpec(revision) : EMPTY_SPEC;
    this.#revision = revision;
  }

  /** Forgets what a file's old text went into. What lies beneath the file itself still holds. */
  fileChanged(uri: string): void {
    const path = pathOf(uri);
    if (!this.#paths.some((each) => path.startsWith(each))) return;
    for (const key of this.#bases.keys()) if (key !== path) this.#bases.delete(key);
    this.#analyses = new WeakMap();
  }

  close(document: TextDocument): void {
    this.#bases.delete(nameOf(document));
  }

  /** Undefined for YAML that is no spec. */
  analyse(document: TextDocument): Analysis | undefined {
    const known = this.#analyses.get(document);
    if (known?.version === document.version) return known.analysis;
    const source = { name: nameOf(document), text: document.getText() };
    if (isYaml(source.name) && !looksLikeSpec(source.text)) return undefined;
    const { spec: beneath, given, faults } = this.#baseFor(source.name);
    const checked = check(beneath, [source], [...given, source]);
    const analysis: Analysis = {
      ...checked,
      diagnostics: [...faults, ...checked.atEachPlace],
      source,
      document,
      regions: attempt([], () => regionsIn(source, beneath)) ?? [],
      beneath,
    };
    this.#analyses.set(document, { version: document.version, analysis });
    return analysis;
  }

  /** A document that lies among the `--spec` paths is left out of them. */
  #baseFor(name: string): Base {
    const known = this.#bases.get(name);
    if (known) return known;
    const faults: Diagnostic[] = [];
    const layers = this.#paths.flatMap(
      (path) => attempt(faults, () => specLayers(path, this.#revision)) ?? [],
    );
    const isOther = (source: Source): boolean => source.name !== name;
    const given = layers.flat().filter(isOther);
    let spec = this.#beneath;
    for (const files of layers) {
      // The others may need a register that only the document declares.
      const layered =
        attempt([], () => layer(spec, files.filter(isOther), given)) ??
        attempt(faults, () => layer(spec, files, given));
      spec = layered?.spec ?? spec;
    }
    const base = { spec, given, faults: faults.filter(({ span }) => span?.source.name !== name) };
    this.#bases.set(name, base);
    return base;
  }
}

function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

/** A source is read by its extension, so a buffer that has none is given its language's. */
function nameOf({ uri, languageId }: TextDocument): string {
  const path = pathOf(uri);
  const isKnown = isYaml(path) || isPage(path) || isPseudocodeFile(path);
  return isKnown ? path : path + (EXTENSIONS[languageId] ?? ".md");
}

/** The bundled specs alone have relative names. */
export function uriOf({ name }: Source): string {
  return pathToFileURL(isAbsolute(name) ? name : resolve(ROOT, name)).href;
}
