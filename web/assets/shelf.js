import { padlock, permittedThumbnail } from "./access.js";
import { fetchBooks, fetchJson } from "./api.js";
import { showAwaiting } from "./awaiting.js";
import { byId, make } from "./dom.js";
import { Problems } from "./problems.js";
import { bookProgress, counted, keepFresh, progressOf } from "./progress.js";

/** @typedef {import("./api.js").Book} Book */

const BOOKS_AT_ONCE = 60;

/** @param {Book} book */
function captionOf(book) {
  const parts = [
    make("bdi", { className: "title", title: book.path }, book.title),
    make("bdi", {}, [book.author, book.year].filter(Boolean).join(", ")),
    make("span", {}, counted(book.pageCount, "page")),
    make("span", { className: "progress" }, ...bookProgress(book)),
  ];
  if (!book.mayRead) parts.push(padlock(book));
  if (book.problemCount > 0) {
    parts.push(make("span", { className: "trouble" }, counted(book.problemCount, "problem")));
  }
  return parts;
}

/** The books with their covers, kept up to date as the indexer works. */
export class Shelf {
  #list = byId("books", HTMLUListElement);
  #more = byId("more-books", HTMLButtonElement);
  #problems = new Problems();
  #wanted = BOOKS_AT_ONCE;
  #onBooks;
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
    await Promise.all([this.#showBooks(), showAwaiting(), this.#problems.refresh(state.problems)]);
  }

  async #showBooks() {
    const { books, complete } = await fetchBooks(this.#wanted);
    const before = this.#cards;
    this.#cards = new Map();
    for (const book of books) {
      const key = `${book.id} ${book.cover.id} ${book.mayRead}`;
      const card = before.get(key) ?? this.#makeCard(book);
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

  /** @param {Book} book */
  #makeCard(book) {
    const caption = make("div", { className: "caption" });
    // The query keeps the server from taking the book for one that is being read.
    const link = make(
      "a",
      { href: `?book=${book.id}` },
      permittedThumbnail(book, book.cover.id, "?cover"),
      caption,
    );
    return { item: make("li", {}, link), caption };
  }
}
