import { basesOf, type Site } from "../src/play/work.js";
import { announce } from "./banner.js";
import { followDisk, watchPage } from "./disk.js";
import { byId, fill, make, notify, panel } from "./dom.js";
import { bareAddress, Drafts } from "./drafts.js";
import { Examples } from "./examples.js";
import { showHistory } from "./history.js";
import { fragmentFor } from "./keep.js";
import { Playground } from "./playground.js";
import { Review } from "./review.js";
import type { Snapshot } from "./versions.js";
import "./style/page.css";
import "./style/editor.css";
import "./style/pictures.css";
import "./style/lanes.css";
import "./style/review.css";
import "./style/drafts.css";

const NOT_KEPT =
  "This browser will not store your work. Save or Share it before you close the tab.";
const NOT_REVISED = "The example page spells vectors as the default revision does.";
const NOT_OWN =
  "This came from a link or another page. Edits to it are kept apart from your own draft.";

// `msb0 play` wrote this, of the same version as this script.
const site = JSON.parse(panel("site").textContent) as Site;
const drafts = new Drafts(site);
const playground = new Playground(site, { onEdit, onShown: () => void examples.list() });
const examples = new Examples(playground);
const review = new Review({
  site: () => playground.site,
  work: () => playground.work,
  load: (scenario) => playground.loadScenario(scenario, 0),
});
const revisions = byId("revision", HTMLSelectElement);
const bases = basesOf(site);

function onEdit(isDrastic: boolean): void {
  examples.isWanted = false;
  keep(isDrastic);
  notify();
  review.onEdit();
  checkDisk();
}

function keep(isDrastic: boolean): void {
  void drafts
    .keep(playground.snapshot, isDrastic)
    .then((isKept) => announce("storage", isKept ? undefined : { text: NOT_KEPT }));
}

function checkDisk(): void {
  followDisk(drafts.isOwn ? playground.files : undefined);
}

function complain(text: string): void {
  announce("address", { text, choices: { Dismiss: () => announce("address", undefined) } });
}

function load(snapshot: Snapshot): void {
  const { files, program, state, revision } = snapshot.work;
  playground.load(snapshot);
  examples.isWanted = program === "" && state === "";
  revisions.selectedIndex = bases.findIndex((each) => each.revision === revision);
  document.title = `${files[0]?.name} · msb0 playground`;
  notify(site.isTour && drafts.isOwn && revision !== undefined && NOT_REVISED);
  announce("address", undefined);
  const choices = { "Back to my draft": goHome };
  announce("link", drafts.isOwn ? undefined : { text: NOT_OWN, choices });
  review.onEdit();
  checkDisk();
}

function goHome(): void {
  history.pushState(null, "", bareAddress());
  void open();
}

/** An address that cannot be opened leaves what is on show, if anything is. */
async function open(): Promise<void> {
  const opened = await drafts.openAddress();
  if (typeof opened !== "string") return load(opened);
  if (playground.work.files.length === 0) load(await drafts.openOwn());
  drafts.showAddress();
  complain(opened);
}

function openKept(opened: Snapshot | string): void {
  if (typeof opened === "string") return complain(opened);
  load(opened);
  keep(true);
}

/** An example is written for one revision, so it gives way to one of the other's. */
function chooseRevision(): void {
  const { work, reverted } = playground.snapshot;
  const { revision } = bases[revisions.selectedIndex] ?? site;
  const scenario = examples.has(work) ? { program: "", state: "" } : {};
  openKept({ work: { ...work, ...scenario, revision }, reverted });
}

async function share(): Promise<void> {
  const link = `${bareAddress()}#${await fragmentFor(playground.work)}`;
  const field = make("input", { label: "Link" });
  [field.value, field.readOnly] = [link, true];
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  notify(isCopied ? "Copied:" : "Copy this link:", field);
  field.select();
}

fill(
  revisions,
  bases.map(({ title }) => new Option(`Revision ${title}`)),
);
revisions.hidden = bases.length < 2;
revisions.onchange = chooseRevision;
panel("compare").onclick = () => void review.compare();
panel("vectors").onclick = () => review.offerVectors();
panel("history").onclick = () =>
  void showHistory(drafts, (version) => openKept(drafts.openVersion(version)));
panel("share").onclick = () => void share();
addEventListener("hashchange", () => void open());
addEventListener("beforeunload", (event) => drafts.versions.areStored || event.preventDefault());
if (site.home !== undefined)
  watchPage(site.home, (page) => {
    playground.files.setSaved(page);
    checkDisk();
  });
void open();
