import { fetchBooks, fetchJson } from "./api.js";
import { showAwaiting } from "./awaiting.js";
import { bookCard, captionOf } from "./cards.js";
import { showTopCollections } from "./collection.js";
import { byId, make } from "./dom.js";
import { Problems } from "./problems.js";
import { keepFresh, progressOf } from "./progress.js";

const BOOKS_AT_ONCE = 60;

/** The books with their covers, kept up to date as the indexer works. */
export class Shelf {
  #list = byId("books", HTMLUListElement);
  #more = byId("more-books", HTMLButtonElement);
  #problems = new Problems();
  #wanted = BOOKS_AT_ONCE;
  #onBooks;
  /** The library's count of pages when its collections were last listed. */
  #pagesSeen = -1;
  /** @type {Map<string, {item: HTMLLIElement, caption: HTMLDivElement}>} By book and cover. */
  #cards = new Map();

  /** @param {() => void} onBooks Called whenever there are books to show. */
  constructor(onBooks) {
    this.#onBooks = onBooks;
    this.#more.addEventListener("click", () => {
      this.#wanted += BOOKS_AT_ONCE;
      void this.#showBooks();
    });
  }

  /** Resolves to whether there are books yet. */
  async open() {
    await this.#refresh().catch(() => {});
    keepFresh(() => this.#refresh());
    return this.#cards.size > 0;
  }

  async #refresh() {
    const state = /** @type {import("./api.js").State} */ (await fetchJson("api/library"));
    const verb = state.isIndexing ? "Indexing" : "Indexed so far";
    const parts = progressOf(state.pages, verb, state.hasWork);
    if (state.obstacle) {
      parts.push(make("span", { className: "trouble" }, `Indexing is held up: ${state.obstacle}.`));
    } else if (parts.length > 0) {
      parts.push(make("span", {}, "Every page can be read meanwhile."));
    }
    byId("indexing", HTMLDivElement).replaceChildren(...parts);
    const hasChanged = this.#pagesSeen !== state.pages.total;
    await Promise.all([
      this.#showBooks(),
      hasChanged && showTopCollections(),
      showAwaiting(),
      this.#problems.refresh(state.problems),
    ]);
    this.#pagesSeen = state.pages.total;
  }

  async #showBooks() {
    const { books, complete } = await fetchBooks(this.#wanted);
    const before = this.#cards;
    this.#cards = new Map();
    for (const book of books) {
      const key = `${book.id} ${book.cover.id} ${book.mayRead}`;
      const card = before.get(key) ?? bookCard(book);
      before.delete(key);
      card.caption.replaceChildren(...captionOf(book));
      this.#cards.set(key, card);
    }
    for (const { item } of before.values()) item.remove();
    // Cards that are in place stay there, and so keep the keyboard's focus.
    [...this.#cards.values()].forEach(({ item }, place) => {
      const there = this.#list.children.item(place);
      if (there !== item) this.#list.insertBefore(item, there);
    });
    this.#list.hidden = books.length === 0;
    this.#more.hidden = complete;
    if (books.length > 0) this.#onBooks();
  }
}
