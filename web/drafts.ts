// Which draft a tab is on. The address says: the user's own has no fragment, a link is shown as it
// was sent, and edits to a link are a draft apart. So nothing that is opened replaces another draft.
import { siteAt, withPlainLines, type Site, type Work } from "../src/play/work.js";
import { isRecord } from "../src/text/record.js";
import { workInFragment } from "./keep.js";
import { TOUR } from "./tour.js";
import { Versions, type Snapshot, type Version } from "./versions.js";

const DRAFT = "draft:";
/** Milliseconds of typing that go into one version. */
const LONGEST_VERSION = 120_000;

const newId = (): string => crypto.getRandomValues(new BigUint64Array(1)).join();
const snapshotOf = (work: Work): Snapshot => ({ work, reverted: new Map() });

export class Drafts {
  readonly versions = new Versions();
  readonly own: string;
  readonly #site: Site;
  /** Undefined until one is open. */
  #draft: string | undefined;
  /** The version that edits go into. */
  #head: { readonly id: string; readonly began: number } | undefined;
  #address: { readonly fragment: string; readonly version?: string } = { fragment: "" };

  constructor(site: Site) {
    this.#site = site;
    this.own = `${site.home ?? location.pathname.replace(/index\.html$/, "")} ${site.page.name}`;
  }

  get isOwn(): boolean {
    return this.#draft === this.own;
  }

  /** The page as the site has it, with no edit. */
  get fresh(): Snapshot {
    const { page, isTour, revision } = this.#site;
    const file = withPlainLines(page);
    const { program = "", state = "" } = isTour && revision === undefined ? TOUR : {};
    return snapshotOf({ files: [{ ...file, original: file.text }], program, state, revision });
  }

  /** What the address names, or else what is wrong with it. */
  async openAddress(): Promise<Snapshot | string> {
    const fragment = location.hash.slice(1);
    if (fragment === "") return this.openOwn();
    if (fragment.startsWith(DRAFT)) {
      const draft = new URLSearchParams(`id=${fragment.slice(DRAFT.length)}`).get("id") ?? "";
      const version = await this.#find(draft);
      if (!version) return "This address names a draft in another browser. Share makes a link.";
      return this.#lacks(version.work) ?? this.#enter(draft, version);
    }
    const work = await workInFragment(fragment);
    if (typeof work === "string") return work;
    return this.#lacks(work) ?? this.#enter(newId(), snapshotOf(work));
  }

  async openOwn(): Promise<Snapshot> {
    const version = await this.#find(this.own);
    if (!version) return this.#enter(this.own, this.fresh);
    const { revision } = this.#site;
    // A new --revision on the command line counts for more than an old choice.
    const isChosen = version.startedWith === revision && !this.#lacks(version.work);
    const work = isChosen ? version.work : { ...version.work, revision };
    return this.#enter(this.own, { ...version, work });
  }

  /** Goes to a version's draft. The next thing kept is the newest of that draft. */
  openVersion(version: Snapshot & Pick<Version, "draft">): Snapshot | string {
    return this.#lacks(version.work) ?? this.#enter(version.draft, version);
  }

  /** `isDrastic` leaves the last version as it is. False if the browser will not store it. */
  async keep(snapshot: Snapshot, isDrastic: boolean): Promise<boolean> {
    const [draft, time] = [this.#draft, Date.now()];
    if (draft === undefined) return true;
    if (!this.#head || isDrastic || time - this.#head.began > LONGEST_VERSION) {
      this.#head = { id: newId(), began: time };
      const fragment = this.isOwn ? "" : `#${DRAFT}${encodeURIComponent(draft)}`;
      this.#address = { fragment, version: this.#head.id };
      this.showAddress();
    }
    const startedWith = this.#site.revision;
    return this.versions.put({ ...snapshot, id: this.#head.id, draft, time, startedWith });
  }

  /** Puts the open draft in the address bar. */
  showAddress(): void {
    const { fragment, version } = this.#address;
    history.replaceState({ version }, "", bareAddress() + fragment);
  }

  /** A tab that is reloaded finds its own version, whatever other tabs have done. */
  async #find(draft: string): Promise<Version | undefined> {
    const all = await this.versions.list(draft);
    const state: unknown = history.state;
    void this.versions.prune(all);
    return all.find(({ id }) => isRecord(state) && id === state["version"]) ?? all[0];
  }

  #enter(draft: string, snapshot: Snapshot & Partial<Version>): Snapshot {
    [this.#draft, this.#head] = [draft, undefined];
    this.#address = { fragment: this.isOwn ? "" : location.hash, version: snapshot.id };
    return snapshot;
  }

  #lacks({ revision }: Work): string | undefined {
    if (siteAt(this.#site, revision)) return undefined;
    return `This needs revision ${revision} of the specs, which is not here, so it was not opened.`;
  }
}

export function bareAddress(): string {
  return location.href.replace(/#.*/, "");
}
