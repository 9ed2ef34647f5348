import { fetchListing, folderOf, messageOf, nameOf, pathOf } from "./api.js";
import { byId, make } from "./dom.js";
import { imageLink } from "./thumbnails.js";

/**
 * @param {string} id
 * @param {string} text
 */
function folderLink(id, text) {
  return make("a", { href: `?folder=${id}` }, make("bdi", {}, text));
}

/** The images in and below a folder, listed as the reader scrolls. */
export class Folder {
  /** @type {string[]} */
  images = [];
  complete = false;

  #folder;
  #isHidden = false;
  #status = byId("status", HTMLParagraphElement);
  #more = byId("more", HTMLButtonElement);
  #nearEnd = new IntersectionObserver(
    (entries) => {
      if (entries.some((entry) => entry.isIntersecting)) void this.loadMore();
    },
    { rootMargin: "600px" },
  );
  /** @type {{folder: string, list: HTMLUListElement} | undefined} */
  #group;
  /** @type {Promise<boolean> | undefined} */
  #loading;

  /** @param {string} folder */
  constructor(folder) {
    this.#folder = folder;
    for (let above = folder; above; above = folderOf(above)) {
      byId("trail", HTMLElement).prepend(folderLink(above, nameOf(above)));
    }
    this.#more.addEventListener("click", () => void this.loadMore());
  }

  /** @param {string} id */
  captionOf(id) {
    return pathOf(id);
  }

  /** Makes way for the books. The viewer can still page through the images. */
  hide() {
    this.#isHidden = true;
    this.#nearEnd.disconnect();
    for (const id of ["folders", "groups", "more", "status"]) byId(id, HTMLElement).hidden = true;
  }

  /** Resolves to whether it succeeded. */
  loadMore() {
    this.#loading ??= this.#loadPage().finally(() => (this.#loading = undefined));
    return this.#loading;
  }

  async #loadPage() {
    this.#nearEnd.unobserve(this.#more);
    let listing;
    try {
      listing = await fetchListing(this.#folder, this.images.at(-1) ?? "");
    } catch (error) {
      this.#status.textContent = messageOf(error);
      return false;
    }
    byId("folders", HTMLUListElement).replaceChildren(
      ...listing.folders.map(({ id }) => make("li", {}, folderLink(id, nameOf(id)))),
    );
    for (const { id } of listing.images) this.#add(id);
    this.complete = listing.next === null;
    this.#more.hidden = this.complete || this.#isHidden;
    if (!this.complete) this.#nearEnd.observe(this.#more);
    this.#status.textContent = this.images.length
      ? ""
      : "There are no images here. Platen shows JPEG 2000, TIFF, JPEG, PNG, WebP, BMP and GIF files.";
    return true;
  }

  /** @param {string} id */
  #add(id) {
    const folder = folderOf(id);
    if (this.#group?.folder !== folder) {
      this.#group = { folder, list: make("ul", { className: "images" }) };
      const heading =
        folder === this.#folder ? [] : [make("h2", {}, folderLink(folder, pathOf(folder)))];
      byId("groups", HTMLDivElement).append(make("section", {}, ...heading, this.#group.list));
    }
    this.#group.list.append(imageLink(id, nameOf(id)));
    this.images.push(id);
  }
}
