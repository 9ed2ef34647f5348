// What both viewers' pages take from their address: ?book=ID, and optionally version=2, canvas=ID or N and
// q=WORDS; or iiif-content=STATE. Only a book's id is taken from that, so a link cannot make the
// page load a manifest from elsewhere.

import { fetchJson } from "./api.js";

const parameters = new URLSearchParams(location.search);

/** @returns {{id?: string, partOf?: {id?: string}[]}} */
function contentStateTarget() {
  try {
    const encoded = (parameters.get("iiif-content") ?? "")
      .replaceAll("-", "+")
      .replaceAll("_", "/");
    const state = JSON.parse(decodeURIComponent(atob(encoded)));
    return state.target ?? state;
  } catch {
    return {};
  }
}

const target = contentStateTarget();
const stateBook = /([^/]+)\/manifest$/.exec(target.partOf?.[0]?.id ?? "")?.[1];
const [canvas, fragment] = String(target.id ?? "").split("#xywh=");

export const region = fragment?.split(",").map(Number);
export const book = encodeURIComponent(parameters.get("book") ?? stateBook ?? "");
const version = parameters.get("version") === "2" ? 2 : 3;

export const manifestUrl = new URL(
  `presentation/${version}/${book ? `${book}/manifest` : "collection"}`,
  document.baseURI,
).href;

/** The state may name the server otherwise than this page does, so only the page's own id counts. */
async function indexOfCanvas() {
  const wanted = (canvas || parameters.get("canvas"))?.split("/").at(-1) ?? "";
  if (/^\d*$/.test(wanted)) return Number(wanted);
  const { items = [] } = /** @type {{items?: {id: string}[]}} */ (
    await fetchJson(`presentation/3/${book}/manifest`).catch(() => ({}))
  );
  const names = items.map(({ id }) => id.split("/").at(-1) ?? "");
  // The scan may have been split, or joined again, since the link was made.
  const scan = wanted.split("~")[0] ?? "";
  const exact = names.indexOf(wanted);
  return Math.max(exact < 0 ? names.findIndex((name) => name.startsWith(scan)) : exact, 0);
}

export const canvasIndex = await indexOfCanvas();
export const query = parameters.get("q") ?? "";

/**
 * Both viewers show some plain text as HTML, so it has to be given to them escaped.
 * @param {unknown} json Changed in place.
 * @param {string[]} keys Every string at or below these is escaped.
 * @param {boolean} [isText]
 * @returns {unknown}
 */
export function escapeAt(json, keys, isText = false) {
  if (typeof json === "string" && isText) {
    return json.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  }
  if (typeof json !== "object" || json === null) return json;
  for (const [key, value] of Object.entries(json)) {
    Object.assign(json, { [key]: escapeAt(value, keys, isText || keys.includes(key)) });
  }
  return json;
}
