import { fetchJson, messageOf, serviceUrl } from "./api.js";
import { byId, make } from "./dom.js";
import { counted } from "./progress.js";

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {object} Hit
 * @property {string} bookId
 * @property {string} bookTitle
 * @property {string} pageId
 * @property {string} canvas
 * @property {string} pageLabel
 * @property {number} hitsOnPage
 * @property {string} before
 * @property {string} match
 * @property {string} after
 * @property {Box | null} box
 * @property {Box | null} crop
 * @property {string | null} imageUrl
 */

/**
 * The hit's line in the scan, with the words marked.
 * @param {Hit} hit
 */
function cropOf({ box, crop, imageUrl, pageId }) {
  if (!box || !crop || !imageUrl) return [];
  const mark = make("span", {});
  Object.assign(mark.style, {
    left: `${(100 * (box.x - crop.x)) / crop.width}%`,
    top: `${(100 * (box.y - crop.y)) / crop.height}%`,
    width: `${(100 * box.width) / crop.width}%`,
    height: `${(100 * box.height) / crop.height}%`,
  });
  const src = serviceUrl(pageId) + imageUrl.split(pageId).at(-1);
  return [
    make("span", { className: "crop" }, make("img", { src, alt: "", loading: "lazy" }), mark),
  ];
}

/**
 * @param {Hit} hit
 * @param {string} query
 */
function itemOf(hit, query) {
  const target = new URLSearchParams({
    book: hit.bookId,
    canvas: hit.canvas.split("/").at(-1) ?? "",
    q: query,
  });
  const place = ` page ${hit.pageLabel}${hit.hitsOnPage > 1 ? `, ${hit.hitsOnPage} hits` : ""}`;
  const title = [make("bdi", {}, hit.bookTitle), make("small", {}, place)];
  return make(
    "li",
    {},
    make("a", { href: `mirador?${target}` }, ...title, ...cropOf(hit)),
    make("p", { dir: "auto" }, hit.before, make("mark", {}, hit.match), hit.after),
  );
}

/** @param {string} query */
export async function showHits(query) {
  const [list, status] = [byId("hits", HTMLOListElement), byId("status", HTMLParagraphElement)];
  const more = make(
    "button",
    { type: "button", className: "more", hidden: true },
    "Show more hits",
  );
  let search = `?${new URLSearchParams({ q: query, limit: "20" })}`;
  document.title = `${query} – Platen`;
  byId("query", HTMLInputElement).value = query;
  list.hidden = false;
  list.before(status);
  list.after(more);

  async function load() {
    more.hidden = true;
    try {
      const found = /** @type {{hits: Hit[], total: number, next: string | null}} */ (
        await fetchJson(`api/search${search}`)
      );
      list.append(...found.hits.map((hit) => itemOf(hit, query)));
      status.textContent = found.total
        ? `Found on ${counted(found.total, "page")}.`
        : "No page has that.";
      if (found.next) search = new URL(found.next).search;
      more.hidden = !found.next;
    } catch (error) {
      status.textContent = messageOf(error);
    }
  }
  more.addEventListener("click", () => void load());
  await load();
}
