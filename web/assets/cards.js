// Books and collections as they stand in a list.
import { padlock, permittedThumbnail } from "./access.js";
import { make } from "./dom.js";
import { bookProgress, counted } from "./progress.js";

/** @typedef {import("./api.js").Book} Book */

/** The query keeps the server from taking the book for one that is being read. */
const AS_COVER = "?cover";

/** @param {Book} book */
export function captionOf(book) {
  const day = /^\d{4}-\d\d-\d\d$/.test(book.date ?? "") ? book.date : null;
  const parts = [
    make("bdi", { className: "title", title: book.path }, book.title),
    make("bdi", {}, [book.author, day ?? book.year].filter(Boolean).join(", ")),
    make("span", {}, counted(book.pageCount, "page")),
    make("span", { className: "progress" }, ...bookProgress(book)),
  ];
  if (!book.mayRead) parts.push(padlock(book));
  if (book.problemCount > 0) {
    parts.push(make("span", { className: "trouble" }, counted(book.problemCount, "problem")));
  }
  return parts;
}

/** @param {Book} book */
export function bookCard(book) {
  const caption = make("div", { className: "caption" }, ...captionOf(book));
  const cover = permittedThumbnail(book, book.cover.id, AS_COVER);
  return { item: make("li", {}, make("a", { href: `?book=${book.id}` }, cover, caption)), caption };
}

/** @param {import("./api.js").Collection} collection */
export function extentOf({ bookCount, isMultiPart }) {
  return counted(bookCount, isMultiPart ? "volume" : "item");
}

/** @param {import("./api.js").Collection} collection */
export function collectionCard(collection) {
  const { id, title, path, cover } = collection;
  const caption = make(
    "div",
    { className: "caption" },
    make("bdi", { className: "title", title: path }, title),
    make("span", {}, extentOf(collection)),
  );
  const picture = cover ? [permittedThumbnail(cover, cover.id, AS_COVER)] : [];
  return make("li", {}, make("a", { href: `?collection=${id}` }, ...picture, caption));
}
