// Addresses are relative, so that the page works under any prefix and host name. Ids stay
// percent-encoded throughout: a file name need not be valid UTF-8.

/**
 * @typedef {object} Listing
 * @property {{id: string}[]} folders
 * @property {{id: string}[]} images
 * @property {string | null} next
 */

const SLASH = "%2F";

/**
 * Rejects with the server's own sentence if it refuses.
 * @param {string} url
 * @returns {Promise<unknown>}
 */
export async function fetchJson(url) {
  const response = await fetch(url, { cache: "no-cache" });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/**
 * @param {string} folder
 * @param {string} after The last image already listed, or "".
 */
export async function fetchListing(folder, after) {
  return /** @type {Listing} */ (await fetchJson(`api/images?folder=${folder}&after=${after}`));
}

/** @param {string} id */
export function serviceUrl(id) {
  return new URL(`iiif/3/${id}`, document.baseURI).href;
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
