import { withPlainLines, type Site, type Work } from "../src/play/work.js";
import { byId, fillMenu, make, notify, panel } from "./dom.js";
import { fragmentFor, store, stored, workInFragment } from "./keep.js";
import { Playground } from "./playground.js";
import { Review } from "./review.js";
import { TOUR } from "./tour.js";
import "./style/page.css";
import "./style/editor.css";
import "./style/pictures.css";
import "./style/lanes.css";
import "./style/review.css";

// `msb0 play` wrote this, of the same version as this script.
const site = JSON.parse(panel("site").textContent) as Site;
const playground = new Playground(site, { onEdit, onShown: () => void listExamples() });
const review = new Review(site, {
  files: () => playground.work.files,
  load: (scenario) => playground.loadScenario(scenario, 0),
});
let isKept = true;
/** The playground was opened with no program, and waits for the page's first example. */
let wantsExample = false;

/** From here on the tab's storage has the work, and a link in the address bar would be out of date. */
function onEdit(): void {
  wantsExample = false;
  isKept = store(site, playground.work);
  if (location.hash) history.replaceState(null, "", location.href.replace(/#.*/, ""));
  notify();
  review.onEdit();
}

async function share(): Promise<void> {
  const link = `${location.href.replace(/#.*/, "")}#${await fragmentFor(playground.work)}`;
  const field = make("input", { label: "Link" });
  [field.value, field.readOnly] = [link, true];
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  notify(isCopied ? "Copied:" : "Copy this link:", field);
  field.select();
}

async function listExamples(): Promise<void> {
  const own = await playground.live.engine.ask("examples", undefined);
  if (!own) return;
  const programs = site.programs.map(({ name, text }) => ({
    title: name,
    program: text,
    state: "",
  }));
  const all = [...(site.isTour ? [TOUR] : []), ...own, ...programs];
  const titles = all.map(({ title }) => (title.length > 70 ? `${title.slice(0, 70)}…` : title));
  fillMenu(byId("examples", HTMLSelectElement), "Examples…", titles, (at) => {
    const example = all[at];
    if (example) playground.loadScenario(example);
  });
  if (wantsExample && all[0]) playground.loadScenario(all[0]);
}

function freshWork(): Work {
  const page = withPlainLines(site.page);
  const { program = "", state = "" } = site.isTour ? TOUR : {};
  return { files: [{ ...page, original: page.text }], program, state };
}

async function open(): Promise<void> {
  const linked =
    location.hash.length > 1 ? await workInFragment(location.hash.slice(1)) : undefined;
  playground.load(typeof linked === "object" ? linked : (stored(site) ?? freshWork()));
  onEdit();
  if (typeof linked === "string") notify(linked);
  document.title = `${playground.work.files[0]?.name} · msb0 playground`;
  wantsExample = playground.work.program === "" && playground.work.state === "";
}

panel("compare").onclick = () => void review.compare();
panel("vectors").onclick = () => review.offerVectors();
panel("share").onclick = () => void share();
addEventListener("hashchange", () => void open());
addEventListener("beforeunload", (event) => isKept || event.preventDefault());
void open();
