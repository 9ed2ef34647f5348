import { fetchCollection, fetchJson, messageOf } from "./api.js";
import { bookCard, collectionCard, extentOf } from "./cards.js";
import { collectionLink, copyButton, factsOf, headingOf, summaryOf } from "./description.js";
import { byId, make } from "./dom.js";
import { counted } from "./progress.js";

/** @typedef {Awaited<ReturnType<typeof fetchCollection>>} WholeCollection */

const MEMBERS_AT_ONCE = 60;
const TOP_COLLECTIONS_AT_MOST = 24;

/** For the home page. */
export async function showTopCollections() {
  const { collections, next } =
    /** @type {{collections: import("./api.js").Collection[], next: string | null}} */ (
      await fetchJson(`api/collections?parent=library&limit=${TOP_COLLECTIONS_AT_MOST}`)
    );
  const all = next ? [{ id: "library", title: "All collections…" }] : [];
  const links = [...collections, ...all].map((each) => make("li", {}, collectionLink(each)));
  const nav = byId("top-collections", HTMLElement);
  nav.hidden = links.length === 0;
  nav.replaceChildren(make("h2", {}, "Collections"), make("ul", {}, ...links));
}

/** @param {WholeCollection} collection */
function introductionTo(collection) {
  const { breadcrumbs, description, iiif } = collection;
  const above = make("nav", { className: "above", ariaLabel: "Collections above" });
  above.append(...breadcrumbs.map(collectionLink));
  const state = new URLSearchParams({ "iiif-content": iiif });
  return [
    above,
    ...headingOf(description, [extentOf(collection), counted(collection.pageCount, "page")]),
    ...summaryOf(description),
    make(
      "p",
      { className: "actions" },
      make("a", { href: `mirador?${state}` }, "Open in Mirador"),
      make("a", { href: `universal-viewer?${state}` }, "Open in Universal Viewer"),
      copyButton(iiif, "Collection"),
    ),
    factsOf(description, collection.path),
  ];
}

/** One collection: its description, its sub-collections and its books. */
export class CollectionView {
  /** @type {string[]} */
  images = [];
  complete = true;

  #id;
  #query = `?limit=${MEMBERS_AT_ONCE}`;
  #collections = make("ul", { className: "books", ariaLabel: "Collections", hidden: true });
  #more = byId("more-books", HTMLButtonElement);

  /** @param {string} id */
  constructor(id) {
    this.#id = id;
    this.#more.textContent = "Show more";
    this.#more.addEventListener("click", () => void this.showMore());
  }

  /** @param {string} id */
  captionOf(id) {
    return id;
  }

  loadMore() {
    return Promise.resolve(false);
  }

  async showMore() {
    const status = byId("status", HTMLParagraphElement);
    this.#more.disabled = true;
    try {
      const part = await fetchCollection(this.#id, this.#query);
      if (part.books) this.#add(part);
      else location.replace(`?book=${part.id}${location.hash}`);
      status.textContent = "";
    } catch (error) {
      status.textContent = messageOf(error);
    }
    this.#more.disabled = false;
  }

  /** @param {WholeCollection} part */
  #add(part) {
    const article = byId("collection", HTMLElement);
    if (article.hidden) {
      document.title = `${part.title} – Platen`;
      article.hidden = false;
      article.append(...introductionTo(part), this.#collections);
    }
    const books = byId("books", HTMLUListElement);
    this.#collections.append(...part.collections.map(collectionCard));
    books.append(...part.books.map((book) => bookCard(book).item));
    for (const list of [this.#collections, books]) list.hidden = list.childElementCount === 0;
    this.#more.hidden = !part.next;
    if (part.next) this.#query = new URL(part.next).search;
  }
}
