import { fetchJson, messageOf } from "../api.js";
import { byId } from "../dom.js";

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {{id: string, name: string, description: string, manifest: string}} NamedSet
 */

/**
 * @typedef {object} Item
 * @property {string} id
 * @property {string} url
 * @property {string} pageId
 * @property {string} bookId
 * @property {string} pageLabel
 * @property {number} detectionIndex
 * @property {string} imageUrl
 * @property {string} thumbnailUrl
 * @property {number} width
 * @property {number} height
 * @property {string} description
 * @property {string} type
 * @property {Box | null} bbox
 * @property {string} detectionSource
 * @property {string | null} model
 * @property {number} galleryQuality
 * @property {boolean | null} featured
 * @property {string} bookTitle
 * @property {string | number | null} year
 */

/**
 * @typedef {object} Details
 * @property {number} revision
 * @property {boolean} listed
 * @property {string} galleryRationale
 * @property {string} contentState
 * @property {string} citation
 * @property {string} bibtex
 * @property {object} csl
 * @property {{rights: string | null, attribution: string | null}} book
 * @property {{number: number, text: string}[]} notes
 * @property {{number: number, label: string, uri: string}[]} links
 */

/** @typedef {Item & Details} Illustration */

/** @param {Item} item */
export function finderOf({ detectionSource: source, model }) {
  if (source === "manual") return "a person";
  if (source === "ocr_tag") return model ? "the OCR file" : "a tag in the page's text";
  return model === "builtin" ? "the built-in detector" : `the model ${model}`;
}

export async function fetchSets() {
  const { sets } = /** @type {{sets: NamedSet[]}} */ (
    await fetchJson("api/gallery/sets?limit=1000")
  );
  return sets.sort((a, b) => a.name.localeCompare(b.name));
}

/**
 * What makes changes as the operator; null for anybody else.
 * @returns {Promise<Writer | null>}
 */
export async function fetchWriter() {
  const { csrfToken } = /** @type {{csrfToken: string | null}} */ (await fetchJson("api/session"));
  if (!csrfToken) return null;
  const headers = { "X-CSRF-Token": csrfToken, "Content-Type": "application/json" };
  return (method, url, body, revision) =>
    fetchJson(url, {
      method,
      headers: revision ? { ...headers, "If-Match": `"${revision}"` } : headers,
      body: body && JSON.stringify(body),
    });
}

/** @typedef {(method: string, url: string, body?: object, revision?: number) => Promise<unknown>} Writer */

/** @param {unknown} news A sentence, or an error. */
export function say(news) {
  const status = byId("status", HTMLParagraphElement);
  status.textContent = messageOf(news);
  status.classList.toggle("trouble", news instanceof Error);
}

/**
 * Shows the form for the token to anybody but the operator, who gets the link to log out.
 * @param {Writer | null} write
 */
export function offerLogin(write) {
  byId("login", HTMLFormElement).addEventListener("submit", async (event) => {
    event.preventDefault();
    const body = new URLSearchParams({ token: byId("token", HTMLInputElement).value.trim() });
    const reply = await fetch("auth/operator", { method: "POST", body, redirect: "manual" });
    if (reply.status >= 400) say(new Error(await reply.text()));
    else location.reload();
  });
  byId("login", HTMLFormElement).hidden = Boolean(write);
  byId("log-out", HTMLAnchorElement).hidden = !write;
}
