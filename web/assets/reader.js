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

const version = (parameters.get("version") ?? state.version) === "2" ? 2 : 3;
const wantedCanvas = (state.canvas ?? parameters.get("canvas"))?.split("/").at(-1) ?? "";

/** @param {{id: string}} resource */
const nameOf = ({ id }) => id.split("/").at(-1) ?? "";

/**
 * Follows the server to what has taken the place of a book or collection.
 * @param {string} path What follows the version in a URL.
 */
async function load(path) {
  const loaded = /** @type {{id?: string, items?: Canvas[]}} */ (
    await fetchJson(`presentation/3/${path}`).catch(() => ({}))
  );
  const [, found = path] = /.*\/presentation\/3\/(.*)/.exec(loaded.id ?? "") ?? [];
  const isBook = found.endsWith("/manifest") && !found.startsWith("collection/");
  return { path: found, isBook, canvases: isBook ? (loaded.items ?? []) : [] };
}

/**
 * A place counts pages, and not the blank canvases that bring them on to the right side.
 * @param {Canvas[]} canvases
 * @param {string} wanted A canvas's name, or its place from 0.
 */
function canvasAmong(canvases, wanted) {
  const pages = canvases.filter((each) => !/~(blank|spacer)$/.test(each.id));
  if (/^\d*$/.test(wanted)) return pages[Number(wanted)];
  // The scan may have been split, or joined again, since the link was made.
  const scan = wanted.split("~")[0] ?? "";
  return (
    canvases.find((each) => nameOf(each) === wanted) ??
    pages.find((each) => nameOf(each).startsWith(scan))
  );
}

/** @returns {Promise<Awaited<ReturnType<typeof load>> & {canvas?: Canvas}>} */
async function findView() {
  const id = givenBook === null ? state.book : encodeURIComponent(givenBook);
  const named = await load(id ? `${id}/manifest` : `collection${state.collection ?? ""}`);
  const canvas = canvasAmong(named.canvases, wantedCanvas);
  if (canvas || /^\d*$/.test(wantedCanvas)) return { ...named, canvas };
  // The page may have been replaced, or have moved to another book.
  const moved = /** @type {{id: string, partOf?: {id: string}[]} | null} */ (
    await fetchJson(`presentation/canvas/${encodeURIComponent(wantedCanvas)}`).catch(() => null)
  );
  const itsBook = moved?.partOf?.[0]?.id.split("/").at(-2);
  if (!moved || !itsBook) return named;
  const other = await load(`${itsBook}/manifest`);
  return { ...other, canvas: canvasAmong(other.canvases, nameOf(moved)) };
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

const { path, isBook, canvases, canvas } = await findView();
const firstShown = canvas ?? canvasAmong(canvases, "0");

export const book = isBook ? (path.split("/")[0] ?? "") : "";
export const manifestUrl = new URL(`presentation/${version}/${path}`, document.baseURI).href;
export const canvasIndex = firstShown ? canvases.indexOf(firstShown) : 0;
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
