// What both viewers' pages take from their address: ?book=ID, and optionally version=2, canvas=ID or N and
// q=WORDS; or iiif-content=STATE.

import { fetchJson } from "./api.js";
import { readContentState } from "./content-state.js";
import { make } from "./dom.js";

/** @typedef {{id: string, width: number, height: number}} Canvas */

const parameters = new URLSearchParams(location.search);

/**
 * If the state cannot be shown, the page says why and no viewer starts.
 * @returns {Promise<import("./content-state.js").View>}
 */
async function contentState() {
  const given = parameters.get("iiif-content");
  try {
    return given ? await readContentState(given) : {};
  } catch (error) {
    if (parameters.has("book")) return {};
    const cause = error instanceof Error ? error.message : "";
    document.body.replaceChildren(
      make("p", { role: "alert" }, `The link's iiif-content cannot be opened. ${cause}`),
      make("p", {}, make("a", { href: "." }, "Go to the library")),
    );
    throw error;
  }
}

const state = await contentState();
const givenBook = parameters.get("book");

export const book = givenBook === null ? (state.book ?? "") : encodeURIComponent(givenBook);
const version = (parameters.get("version") ?? state.version) === "2" ? 2 : 3;

export const manifestUrl = new URL(
  `presentation/${version}/${book ? `${book}/manifest` : `collection${state.collection ?? ""}`}`,
  document.baseURI,
).href;

/** @returns {Promise<{index: number, canvas?: Canvas}>} */
async function findCanvas() {
  const wanted = (state.canvas ?? parameters.get("canvas"))?.split("/").at(-1) ?? "";
  if (/^\d*$/.test(wanted)) return { index: Number(wanted) };
  const { items = [] } = /** @type {{items?: Canvas[]}} */ (
    await fetchJson(`presentation/3/${book}/manifest`).catch(() => ({}))
  );
  const names = items.map(({ id }) => id.split("/").at(-1) ?? "");
  // The scan may have been split, or joined again, since the link was made.
  const scan = wanted.split("~")[0] ?? "";
  const exact = names.indexOf(wanted);
  const index = Math.max(exact < 0 ? names.findIndex((name) => name.startsWith(scan)) : exact, 0);
  return { index, canvas: items[index] };
}

/**
 * The x, y, width and height of a media fragment, in the canvas's pixels.
 * @param {string} fragment
 * @param {Canvas} canvas
 */
function regionIn(fragment, { width, height }) {
  const [, unit, box] = /xywh=(?:(pixel|percent):)?((?:[\d.]+,){3}[\d.]+)/.exec(fragment) ?? [];
  const scale = unit === "percent" ? [width / 100, height / 100] : [];
  return box?.split(",").map((number, i) => Math.round(Number(number) * (scale[i % 2] ?? 1)));
}

const { index, canvas } = await findCanvas();

export const canvasIndex = index;
// The fragment of a canvas's URL that is not escaped becomes this page's own.
export const region =
  state.canvas && canvas ? regionIn(state.fragment ?? location.hash, canvas) : undefined;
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
