// Addresses are relative, so that the page works under any prefix and host name. Ids stay
// percent-encoded throughout: a file name need not be valid UTF-8.

/**
 * @typedef {object} Listing
 * @property {{id: string}[]} folders
 * @property {{id: string}[]} images
 * @property {string | null} next
 */

/**
 * @typedef {{source: string, cause: string}} Problem
 * @typedef {{done: number, failed: number}} Ended
 * @typedef {Ended & {total: number, text: Ended, illustrations: Ended & {found: number}}} Tally
 * @typedef {{id: string, status: string, failed: number, errors: Problem[]}} Job
 * @typedef {{id: string, index: number, label: string | null, source: string} & Measures} Page
 * @typedef {{width: number, height: number, illustrationCount: number}} Measures
 */

/**
 * @typedef {object} State
 * @property {boolean} isIndexing
 * @property {boolean} hasWork
 * @property {string | null} obstacle
 * @property {Tally} pages
 * @property {Problem[]} problems
 */

/**
 * @typedef {object} Book
 * @property {string} manifest
 * @property {string} id
 * @property {string} title
 * @property {string} path
 * @property {string | null} author
 * @property {string | number | null} year
 * @property {string | null} rights
 * @property {string | null} attribution
 * @property {string} viewingDirection
 * @property {string} access
 * @property {boolean} mayRead
 * @property {number | null} openThumbnails
 * @property {number} pageCount
 * @property {number} problemCount
 * @property {{id: string}} cover
 * @property {Tally & {status: string}} indexing
 * @property {Reference | null} collection
 * @property {string | null} date
 */

/**
 * @typedef {{id: string, title: string}} Reference
 * @typedef {{language: string | null, text: string}[]} Texts
 * @typedef {{url: string, label: Texts}} Link
 * @typedef {Record<"title" | "authors" | "date" | "summary" | "rights" | "attribution", Texts>} Fields
 * @typedef {object} Links
 * @property {{label: Texts, values: Texts}[]} metadata
 * @property {Link[]} homepages
 * @property {Link[]} seeAlso
 * @property {{name: Texts, homepage: string | null}[]} providers
 * @typedef {Fields & Links} Description
 */

/**
 * @typedef {object} Collection
 * @property {string} id
 * @property {string} title
 * @property {string} path
 * @property {string} iiif
 * @property {boolean} isMultiPart
 * @property {number} bookCount
 * @property {number} pageCount
 * @property {{id: string, mayRead: boolean, openThumbnails: number | null} | null} cover
 */

/**
 * @typedef {object} Members
 * @property {Description} description
 * @property {Reference[]} breadcrumbs
 * @property {Collection[]} collections
 * @property {Book[]} books
 * @property {string | null} next
 */

/**
 * @typedef {object} Contents
 * @property {Page[]} pages
 * @property {Problem[]} problems
 * @property {Description} description
 */

const SLASH = "%2F";

/** The server's own sentence. */
export class Refusal extends Error {
  status = 0;
}

/**
 * Rejects with a Refusal if the server refuses.
 * @param {string} url
 * @param {RequestInit} [options]
 * @returns {Promise<unknown>}
 */
export async function fetchJson(url, options) {
  const response = await fetch(url, { cache: "no-cache", ...options });
  if (!response.ok) {
    const isJson = response.headers.get("Content-Type") === "application/json";
    const sentence = isJson ? (await response.json()).error : await response.text();
    throw Object.assign(new Refusal(sentence), { status: response.status });
  }
  return response.status === 204 ? null : response.json();
}

/**
 * @param {string} folder
 * @param {string} after The last image already listed, or "".
 */
export async function fetchListing(folder, after) {
  return /** @type {Listing} */ (await fetchJson(`api/images?folder=${folder}&after=${after}`));
}

/** @param {number} least How many books to fetch, if there are so many. */
export async function fetchBooks(least) {
  /** @type {Book[]} */
  const books = [];
  let query = `?limit=${Math.min(least, 1000)}`;
  while (query && books.length < least) {
    const page = /** @type {{books: Book[], next: string | null}} */ (
      await fetchJson(`api/books${query}`)
    );
    books.push(...page.books);
    query = page.next ? new URL(page.next).search : "";
  }
  return { books, complete: !query };
}

/**
 * If the book has been divided, the server leads on to a collection, which has no `pages`.
 * @param {string} id
 */
export async function fetchBook(id) {
  return /** @type {Book & Contents} */ (await fetchJson(`api/books/${id}`));
}

/**
 * If the collection has become one book, the server leads on to that, which has no `books`.
 * @param {string} id
 * @param {string} query That of the address in `next`, or one with a limit.
 */
export async function fetchCollection(id, query) {
  return /** @type {Collection & Members} */ (await fetchJson(`api/collections/${id}${query}`));
}

/** @param {string} id */
export function serviceUrl(id) {
  return new URL(`iiif/3/${id}`, document.baseURI).href;
}

/**
 * The server gives its public address, which an operator's browser may not reach.
 * @param {string} url
 */
export function localImage(url) {
  return url.slice(url.lastIndexOf("/iiif/") + 1);
}

/**
 * By the ids of the pages.
 * @param {string} book
 */
export async function fetchThumbnails(book) {
  const { canvases } = /** @type {{canvases: {id: string, url: string | null}[]}} */ (
    await fetchJson(`api/books/${book}/thumbnails`)
  );
  return new Map(
    canvases.map(({ id, url }) => [id.split("/").at(-1), url ? localImage(url) : undefined]),
  );
}

/**
 * The path that an id stands for, to show.
 * @param {string} id
 */
export function pathOf(id) {
  return new URLSearchParams(`path=${id}`).get("path") ?? id;
}

/** @param {string} id */
export function nameOf(id) {
  return pathOf(id.split(SLASH).at(-1) ?? id);
}

/** @param {string} id */
export function folderOf(id) {
  return id.split(SLASH).slice(0, -1).join(SLASH);
}

/** @param {unknown} error */
export function messageOf(error) {
  if (error instanceof TypeError) return "The server cannot be reached.";
  return error instanceof Error ? error.message : String(error);
}
