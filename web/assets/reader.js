// What both viewers' pages take from their address: ?book=ID, and optionally version=2, canvas=N and
// q=WORDS. It names no manifest, so a link cannot make the page load one from elsewhere.

const parameters = new URLSearchParams(location.search);
const book = encodeURIComponent(parameters.get("book") ?? "");
const version = parameters.get("version") === "2" ? 2 : 3;

export const manifestUrl = new URL(
  `presentation/${version}/${book ? `${book}/manifest` : "collection"}`,
  document.baseURI,
).href;
export const canvasIndex = Number(parameters.get("canvas")) || 0;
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
