import { fetchListing, folderOf, messageOf, nameOf, pathOf, serviceUrl } from "./api.js";
import { byId, make } from "./dom.js";

/**
 * @param {string} id
 * @param {string} text
 */
function folderLink(id, text) {
  return make("a", { href: `?folder=${id}` }, make("bdi", {}, text));
}

/** @param {string} id */
function thumbnail(id) {
  // With ^ the box may be larger than the image, whatever the server's settings.
  const src = `${serviceUrl(id)}/full/%5E!300,300/0/default.jpg`;
  const picture = make("img", { loading: "lazy", alt: "", src });
  picture.addEventListener("error", () => {
    picture.replaceWith(make("span", { className: "unreadable" }, "Cannot be shown"));
  });
  return make("li", {}, make("a", { href: `#${id}` }, picture, make("bdi", {}, nameOf(id))));
}

/** The images in and below a folder, listed as the reader scrolls. */
export class Library {
  /** @type {string[]} */
  images = [];
  complete = false;

  #folder;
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
    this.#more.hidden = this.complete;
    if (!this.complete) this.#nearEnd.observe(this.#more);
    this.#status.textContent = this.images.length
      ? ""
      : "There are no images here. Platen shows JPEG 2000, TIFF, JPEG, PNG and WebP files.";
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
    this.#group.list.append(thumbnail(id));
    this.images.push(id);
  }
}
