import { accessNotice, lockedPage } from "./access.js";
import { fetchBook, fetchThumbnails, messageOf } from "./api.js";
import { collectionLink, copyButton, factsOf, headingOf, summaryOf } from "./description.js";
import { byId, make } from "./dom.js";
import { bookProgress, counted, keepFresh, problemList } from "./progress.js";
import { imageLink } from "./thumbnails.js";

/** @typedef {Awaited<ReturnType<typeof fetchBook>>} WholeBook */

/** @param {WholeBook} book */
function linksOf({ id, manifest, mayRead }) {
  const toContent = [
    make("a", { href: `gallery?bookId=${id}&minQuality=0.4` }, "Illustrations"),
    make("a", { href: `text/${id}/book.pdf` }, "PDF"),
    make("a", { href: `text/${id}/book.txt` }, "Text"),
    make("a", { href: `review/${id}` }, "Review"),
  ];
  return make(
    "p",
    { className: "actions" },
    make("a", { href: `mirador?book=${id}` }, "Open in Mirador"),
    make("a", { href: `universal-viewer?book=${id}` }, "Open in Universal Viewer"),
    ...(mayRead ? toContent : []),
    copyButton(manifest, "Manifest"),
  );
}

/**
 * Brackets, as cataloguers mark a number that is not printed.
 * @param {import("./api.js").Page} page
 */
function labelOf(page) {
  return page.label ?? `[${page.index + 1}]`;
}

/** One book: its description and its pages. */
export class BookView {
  /** @type {string[]} */
  images = [];
  complete = true;

  /** @type {Map<string, string>} */
  #captions = new Map();

  /** @param {string} id */
  static async open(id) {
    const view = new BookView();
    const status = byId("status", HTMLParagraphElement);
    try {
      const book = await fetchBook(id);
      if (!book.pages) {
        location.replace(`?collection=${book.id}${location.hash}`);
        return view;
      }
      view.#show(book, await fetchThumbnails(id));
      if (view.#showProgress(book)) keepFresh(async () => view.#showProgress(await fetchBook(id)));
      status.textContent = "";
    } catch (error) {
      status.textContent = messageOf(error);
    }
    return view;
  }

  /** @param {string} id */
  captionOf(id) {
    return this.#captions.get(id) ?? id;
  }

  loadMore() {
    return Promise.resolve(false);
  }

  /**
   * @param {WholeBook} book
   * @param {Map<string | undefined, string | undefined>} thumbnails
   */
  #show(book, thumbnails) {
    document.title = `${book.title} – Platen`;
    const dir = book.viewingDirection === "right-to-left" ? "rtl" : "ltr";
    const pages = make("ul", { className: "images", dir, ariaLabel: "Pages" });
    for (const page of book.pages) {
      if (!book.mayRead) {
        pages.append(lockedPage(book, page.id, labelOf(page)));
        continue;
      }
      this.images.push(page.id);
      this.#captions.set(page.id, `${book.title}, page ${labelOf(page)}`);
      pages.append(
        Object.assign(imageLink(page.id, labelOf(page), thumbnails.get(page.id)), {
          title: page.source,
        }),
      );
    }
    const article = byId("book", HTMLElement);
    article.hidden = false;
    article.replaceChildren(
      ...(book.collection
        ? [make("p", { className: "above" }, collectionLink(book.collection))]
        : []),
      ...headingOf(book.description, [counted(book.pageCount, "page")]),
      ...summaryOf(book.description),
      ...accessNotice(book),
      linksOf(book),
      factsOf(book.description, book.path),
      pages,
    );
  }

  /**
   * Returns whether the indexer has more to do.
   * @param {WholeBook} book
   */
  #showProgress(book) {
    const parts = bookProgress(book);
    byId("indexing", HTMLDivElement).replaceChildren(...parts);
    const panel = byId("problems", HTMLDetailsElement);
    const heading = `${counted(book.problems.length, "problem")} with files`;
    panel.hidden = book.problems.length === 0;
    panel.replaceChildren(make("summary", {}, heading), problemList(book.problems));
    return parts.length > 0;
  }
}
