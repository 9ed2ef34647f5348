import { make } from "./dom.js";
import { thumbnail, thumbnailUrl } from "./thumbnails.js";

/** @typedef {import("./api.js").Book} Book */

/**
 * Where the reader is let in, and then sent back to the book.
 * @param {Book} book
 */
function doorOf({ access, id }) {
  return `auth/2/${access}?next=${encodeURIComponent(`?book=${id}`)}`;
}

/** @param {Book} book */
export function padlock({ access }) {
  const words = access === "login" ? "Login needed" : "Terms of use apply";
  return make("span", { className: "padlock" }, words);
}

/**
 * As large as the reader may see it.
 * @param {Pick<Book, "mayRead" | "openThumbnails">} book
 * @param {string} page
 * @param {string} [query]
 */
export function permittedThumbnail(book, page, query = "") {
  if (book.mayRead) return thumbnail(thumbnailUrl(page) + query);
  if (book.openThumbnails) return thumbnail(thumbnailUrl(page, book.openThumbnails) + query);
  return make("span", { className: "unreadable locked", role: "img", ariaLabel: "Restricted" });
}

/**
 * A page in the list of a book that the reader may not read.
 * @param {Book} book
 * @param {string} page
 * @param {string} label
 */
export function lockedPage(book, page, label) {
  const parts = [permittedThumbnail(book, page), make("bdi", {}, label)];
  return make("li", {}, make("a", { href: doorOf(book) }, ...parts));
}

/**
 * The way in, or the way out. Nothing for an open book.
 * @param {Book} book
 */
export function accessNotice(book) {
  if (book.access === "open" || (book.mayRead && book.access !== "login")) return [];
  const action = book.access === "login" ? "Log in to read it" : "Read and accept the terms";
  const parts = book.mayRead
    ? ["This book is restricted.", " ", make("a", { href: "auth/2/logout" }, "Log out")]
    : [padlock(book), ". ", make("a", { href: doorOf(book) }, action)];
  return [make("p", { className: "access" }, ...parts)];
}
