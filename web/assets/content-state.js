// Reads the parameter iiif-content of Content State 1.0. Of each id only the part from
// "presentation/" on is used, and is asked of this server. So a state may know the server by another
// name, and a link cannot make the page load anything from elsewhere.

import { fetchJson } from "./api.js";

/**
 * @typedef {object} View
 * @property {string} [version] Of the Presentation API.
 * @property {string} [book] An id, percent-encoded like the two below.
 * @property {string} [collection] What follows "collection" in its URL.
 * @property {string} [canvas] A page's id.
 * @property {string} [fragment] A media fragment, such as "xywh=1,2,3,4".
 */

/** From an annotation to its canvas, and from there to its manifest, with room for wrappers. */
const MOST_STEPS = 12;

/**
 * The first value of the first of these keys that a resource has.
 * @param {unknown} resource
 * @param {...string} keys
 * @returns {unknown}
 */
function first(resource, ...keys) {
  const fields = /** @type {Record<string, unknown>} */ (Object(resource));
  return keys.flatMap((key) => fields[key] ?? [])[0];
}

/**
 * @param {string} parameter A URI, or JSON that ought to be encoded.
 * @returns {unknown}
 */
function decode(parameter) {
  const isPlain = (/** @type {string} */ text) => /^(https?:|[[{"])/i.test(text);
  try {
    const text = isPlain(parameter)
      ? parameter
      : decodeURIComponent(atob(parameter.replaceAll("-", "+").replaceAll("_", "/")));
    return /^https?:/i.test(text) ? text : [JSON.parse(text)].flat()[0];
  } catch {
    throw new Error("It is neither a URL nor an encoded content state.");
  }
}

/**
 * A URL that was put into the link as it is has lost its escapes.
 * @param {string} folder
 */
function escaped(folder) {
  return folder.replace(/(%[\da-f]{2})|[^]/giu, (text, kept) => kept ?? encodeURIComponent(text));
}

/**
 * @param {unknown} resource An id, or an object of either version of the Presentation API.
 * @param {number} steps How many more links may be followed.
 * @returns {Promise<View>}
 */
async function viewOf(resource, steps) {
  if (steps === 0 || !resource) throw new Error("It names no book, page or collection.");
  const follow = (/** @type {unknown} */ next) => viewOf(next, steps - 1);
  const target = first(resource, "target", "on");
  if (target) return follow(target);
  const parent = first(resource, "partOf", "within");
  const source = first(resource, "source", "full");
  if (source) {
    const canvas = typeof source === "string" ? { id: source, partOf: parent } : source;
    const fragment = first(first(resource, "selector"), "value");
    return { ...(await follow(canvas)), ...(typeof fragment === "string" && { fragment }) };
  }

  const id = String(typeof resource === "string" ? resource : (first(resource, "id", "@id") ?? ""));
  const collection = /\/presentation\/([23])\/collection(?:\/(.*?))?(\?part=\d+)?$/.exec(id);
  if (collection) {
    const [, version, folder, part = ""] = collection;
    return { version, collection: (folder ? `/${escaped(folder)}` : "") + part };
  }
  const [, path = "", fragment] = /.*\/presentation\/([^?#]+)[^#]*(?:#(.*))?$/.exec(id) ?? [];
  const segments = path
    .split("/")
    .map((segment) => segment.replace(/[^\w%~:,.-]/gu, encodeURIComponent));
  const [version, name, kind] = segments;
  const load = () => fetchJson(`presentation/${segments.join("/")}`);
  if (!path || segments.some((segment) => /^(\.|%2e)+$/i.test(segment))) {
    throw new Error(`This viewer shows only this server's books, and not ${id || "that"}.`);
  }
  if (kind === "manifest" || kind === "sequence") return { version, book: name };
  if (version === "canvas") {
    const manifest = parent ?? first(await load(), "partOf", "within");
    return { ...(await follow(manifest)), canvas: name, fragment };
  }
  const loaded = await load();
  if (kind !== "range") return follow(first(loaded, "target", "on", "items", "resources"));
  // A range of a book that has been divided leads to a canvas.
  if (String(first(loaded, "type", "@type")).endsWith("Canvas")) return follow(loaded);
  const start = first(loaded, "items", "canvases", "ranges");
  return { ...(await follow(start)), version, book: name };
}

/**
 * Rejects with a sentence for the reader if the state cannot be shown. Of several targets, the
 * first counts.
 * @param {string} parameter
 */
export async function readContentState(parameter) {
  return viewOf(decode(parameter.trim()), MOST_STEPS);
}
