import { accessNotice, lockedPage } from "./access.js";
import { fetchBook, fetchThumbnails, messageOf } from "./api.js";
import { byId, make } from "./dom.js";
import { bookProgress, counted, keepFresh, problemList } from "./progress.js";
import { imageLink } from "./thumbnails.js";

/** @typedef {Awaited<ReturnType<typeof fetchBook>>} WholeBook */

/** @param {string} url */
function copyButton(url) {
  const button = make("button", { type: "button", ariaLive: "polite" }, "Copy manifest URL");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(url);
      button.textContent = "Copied";
    } catch {
      // Browsers offer no clipboard to a page on plain HTTP, except from their own machine.
      const field = make("input", { value: url, readOnly: true, ariaLabel: "Manifest URL" });
      button.replaceWith(field);
      field.select();
    }
  });
  return button;
}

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
    copyButton(manifest),
  );
}

/** @param {WholeBook} book */
function factsOf(book) {
  const facts = [
    ...book.metadata.map(({ label, values }) => [label, values.join("; ")]),
    ["Rights", book.rights],
    ["Attribution", book.attribution],
    ["In the library", book.path],
  ];
  const terms = facts.flatMap(([label, value]) =>
    label && value ? [make("dt", {}, label), make("dd", {}, make("bdi", {}, value))] : [],
  );
  return make("dl", { className: "facts" }, ...terms);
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
      const [book, thumbnails] = await Promise.all([fetchBook(id), fetchThumbnails(id)]);
      view.#show(book, thumbnails);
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
    const byline = [book.author, book.year, counted(book.pageCount, "page")].filter(Boolean);
    const article = byId("book", HTMLElement);
    article.hidden = false;
    article.replaceChildren(
      make("h2", {}, make("bdi", {}, book.title)),
      make("p", { className: "byline" }, ...byline.map((part) => make("bdi", {}, String(part)))),
      ...accessNotice(book),
      linksOf(book),
      factsOf(book),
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
